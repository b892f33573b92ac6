export function limits() {}
