export function risk() {}
