export function structured() {}
