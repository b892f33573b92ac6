/** A call that stops when Excel cancels it. */
export function callerOf(invocation?: CustomFunctions.CancelableInvocation): { signal: AbortSignal } {
  const controller = new AbortController();
  if (invocation) invocation.onCanceled = (): void => controller.abort();
  return { signal: controller.signal };
}
