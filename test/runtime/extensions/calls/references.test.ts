import { expect, test } from "vitest";
import { any, check, forAll, type Calls, type Returned, type Size, type u8 } from "arbitype";
import { failureOf } from "../../failing.js";
import { ScratchStore } from "../../scratch.js";

type Id = number;

class Files {
  readonly opened = new Set<Id>();
  constructor(
    private next: number,
    private readonly closesNewest = false,
  ) {}
  open(): Id {
    this.opened.add(this.next);
    return this.next++;
  }
  count(): number {
    return this.opened.size;
  }
  isOpen(id: Returned<Id>) {
    return this.opened.has(id);
  }
  close(id: Returned<Id>) {
    if (id < 100) throw new Error("not an id");
    return this.opened.delete(this.closesNewest ? this.next - 1 : id);
  }
}

function agree(calls: Calls<Files>, real: Files) {
  const model = new Files(500);
  return calls.every((call) => call.on(real) === call.on(model) || call.method === "open");
}

test("each target gets its own earlier result", () => {
  forAll((calls: Calls<Files>) => agree(calls, new Files(100)));
  const lists = any<Size<Calls<Files>, 6>>().sample(50, { seed: 1 });
  expect(lists.every(({ length }) => length === 6)).toBe(true);
  expect(lists.flat().filter(({ method }) => method === "close").length).toBeGreaterThan(20);
});

test.each([1, 2, 3, 4, 5])("it shrinks with its references kept, and is replayed (seed %i)", (seed) => {
  const { persist } = new ScratchStore();
  const run = () =>
    failureOf(() =>
      forAll(
        (calls: Calls<Files, "open" | "close" | "isOpen">) =>
          agree(calls as Calls<Files>, new Files(100, true)),
        { seed, persist },
      ),
    ).message;
  const statements = run().match(/^ {4}.*;$/gm) as string[];
  expect(statements).toHaveLength(4);
  expect(statements).toEqual(
    expect.arrayContaining(["    const a = target.open();", "    target.close(a);"]),
  );
  expect(run()).toMatch(/^Property failed on the failure stored at .* 0 steps/);
});

class Socket {
  #isOpen = true;
  shut() {
    if (!this.#isOpen) throw new Error("shut twice");
    this.#isOpen = false;
  }
}

interface Pool {
  connect(port: u8): Promise<Socket | undefined>;
  release(socket: Socket): void;
}

test("a parameter that cannot be derived takes a promise's result, and a call with none is skipped", async () => {
  const pool: Pool = {
    connect: async (port) => (port > 0 ? new Socket() : undefined),
    release: (socket) => socket.shut(),
  };
  const failure = await forAll(async (calls: Calls<Pool>) => {
    for (const call of calls) await call.on(pool);
  }).catch((error: Error) => error.message);
  expect(failure).toContain(
    "async (target) => {\n    const a = await target.connect(1);\n    target.release(a);\n    target.release(a);\n  }",
  );
});

test("references work inside other arguments", () => {
  interface Tree {
    add(options: { parent?: Returned<string> }): string;
    drop(all: Returned<string>[]): void;
  }
  let seen = 0;
  const tree: Tree = {
    add: ({ parent = "root" }) => `${parent}/`,
    drop: (all) => all.forEach((path) => (seen++, expect(path).toMatch(/^root\/+$/))),
  };
  expect(check((calls: Calls<Tree>) => calls.forEach((call) => call.on(tree)), { cases: 50 }).ok).toBe(true);
  expect(seen).toBeGreaterThan(50);
});

test.each([1, 2, 3])("no call is skipped while every result is there (seed %i)", (seed) => {
  const door = { open: () => 3, close: (key: Returned<number>) => key };
  forAll((calls: Calls<typeof door>) => calls.every((call) => call.on(door) === 3), { seed });
});
