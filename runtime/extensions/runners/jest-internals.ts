/**
 * Every use of Jest's undocumented internals. If a field is missing, an unfinished run cannot fail its test, and is
 * reported, if at all, when the process exits.
 */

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

/** The test that the calling code belongs to. For a concurrent test in older Jest versions, it is `undefined`. */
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
 * Makes the running test fail with `error` unless the returned function is called first. Jest accepts no hooks once a
 * test has begun, so the error is added up front. `onEnd` runs when the test ends. Returns `undefined` if the test is
 * unknown.
 */
export function failJestTestWith(error: Error, onEnd: () => void): (() => void) | undefined {
  const test = ownTest();
  if (test === undefined) return undefined;
  test.errors.push(error);
  const earlier = Object.getOwnPropertyDescriptor(test, "duration");
  // Jest sets `duration` just as a test ends, so a setter on it detects the end.
  const set = (value: unknown): void => {
    earlier?.set?.(value);
    Object.defineProperty(test, "duration", { value, writable: true });
    onEnd();
  };
  Object.defineProperty(test, "duration", { set, get: () => null });
  return () => void (test.errors = test.errors.filter((one) => one !== error));
}
