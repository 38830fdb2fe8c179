/** Every use of what Jest does not document. Where a field is missing, an unfinished run is left to the end of the process. */

interface Test {
  concurrent?: boolean;
  failing?: boolean;
  errors: unknown[];
}

/** A test, or a `describe` block. */
interface Block {
  errors?: unknown[];
  children?: Block[];
}

interface State {
  currentlyRunningTest?: Test | null;
  rootDescribeBlock: Block;
}

interface ExpectState {
  testPath?: string;
  currentConcurrentTestName?(): string | undefined;
  currentTestIdentity?(): Test | undefined;
}

export function jestState(): State | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === "JEST_STATE_SYMBOL",
  );
  return key && (Reflect.get(globalThis, key) as State);
}

export const expectState = (): ExpectState =>
  (globalThis as { expect?: { getState?(): ExpectState } }).expect?.getState?.() ?? {};

/** Whether a test in a block has failed with `error`. */
export function hasFailedWith({ errors = [], children = [] }: Block, error: unknown): boolean {
  return errors.flat().includes(error) || children.some((child) => hasFailedWith(child, error));
}

/** The test that this code belongs to. Older versions do not say which that is among concurrent ones. */
function ownTest(): Test | undefined {
  const { currentTestIdentity, currentConcurrentTestName } = expectState();
  const running = jestState()?.currentlyRunningTest ?? undefined;
  if (currentTestIdentity) {
    const own = currentTestIdentity();
    return own?.errors && (own === running || own.concurrent) ? own : undefined;
  }
  return running?.errors && !running.concurrent && !currentConcurrentTestName?.() ? running : undefined;
}

/**
 * Jest takes no hook once a test has begun, so the test holds `error` until the function that this returns is called.
 * `onEnd` runs if the test ends first.
 */
export function failJestTestWith(error: Error, onEnd: () => void): (() => void) | undefined {
  const test = ownTest();
  if (test === undefined) return undefined;
  test.errors.push(error);
  const earlier = Object.getOwnPropertyDescriptor(test, "duration");
  // Jest notes how long a test took just as it ends.
  const set = (value: unknown): void => {
    earlier?.set?.(value);
    Object.defineProperty(test, "duration", { value, writable: true });
    onEnd();
  };
  Object.defineProperty(test, "duration", { set, get: () => null });
  return () => void (test.errors = test.errors.filter((one) => one !== error));
}
