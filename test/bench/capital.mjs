export function capital() {}
