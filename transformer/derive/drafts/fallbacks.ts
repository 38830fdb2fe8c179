/**
 * Collects the errors in a type, and leaves out the failed parts that are not required, such as optional fields.
 * Whether a part fails is known only after everything that it refers to has been derived. So each such part is wrapped
 * in a guard: a union with the part as its only arm. The arm is removed if the part turns out to fail.
 */
import type { SchemaId } from "../../../runtime/schema.js";
import { CompileError } from "../../compiler/compiler.js";
import type { Draft } from "./link.js";
import { keyStep, NeedsStrategy } from "./place.js";
import { referencesOf } from "./references.js";

const MOST_NAMED = 20;

export interface Guard {
  /** The part's name in the warning that is shown if it is left out. */
  readonly name?: string;
  /** The draft that replaces the part if it fails. */
  readonly fallback?: SchemaId;
  /**
   * If true, the part is left out whatever its error, as suits a part that a package declares. If false, it is left out
   * only for a `NeedsStrategy` error, since any other error is a mistake that the user can fix.
   */
  readonly isForeign: boolean;
}

export class Fallbacks {
  readonly guards = new Map<SchemaId, Guard>();
  /** Maps a draft to the error that was thrown while deriving it. */
  readonly thrown = new Map<SchemaId, CompileError>();
  /**
   * Maps each failed draft to its error. Unlike `thrown`, it includes the drafts that fail only because they require a
   * failed part. Where there are several errors, a mistake in the type takes priority over `NeedsStrategy`.
   */
  private readonly errors = new Map<SchemaId, CompileError>();

  constructor(private readonly drafts: Draft[]) {}

  private isLeftOut(id: SchemaId): boolean {
    const [guard, error] = [this.guards.get(id), this.errors.get(id)];
    return guard !== undefined && error !== undefined && (guard.isForeign || error instanceof NeedsStrategy);
  }

  /** The failed parts that make the draft `id` fail too, since it requires them. */
  private causesOf(id: SchemaId): SchemaId[] {
    const parts = referencesOf(this.drafts[id]);
    const hasNoArm =
      this.drafts[id].kind === "union" &&
      parts.every((part) => this.isLeftOut(part) && this.guards.get(part)?.fallback === undefined);
    return hasNoArm ? parts : parts.filter((part) => this.errors.has(part) && !this.isLeftOut(part));
  }

  /** Propagates each draft's error to every draft that requires that draft. */
  private spread(): void {
    const { errors } = this;
    const isMistake = (error?: CompileError): boolean =>
      error !== undefined && !(error instanceof NeedsStrategy);
    for (const [id, error] of this.thrown) errors.set(id, error);
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      for (let id = this.drafts.length - 1; id >= 0; id--) {
        if (isMistake(errors.get(id))) continue;
        const behind = this.causesOf(id).map((part) => errors.get(part));
        const error = behind.find(isMistake) ?? errors.get(id) ?? behind[0];
        hasChanged ||= error !== errors.get(id);
        if (error) errors.set(id, error);
      }
    }
  }

  /** Builds one error that names every field under `roots` that cannot be derived. `path` is the path of the roots. */
  private errorBehind(roots: readonly SchemaId[], path: string): CompileError {
    const paths = new Map<CompileError, string[]>();
    const seen = new Set<SchemaId>();
    const pending = roots.map((id) => ({ id, path }));
    for (const { id, path } of pending) {
      const [own, draft] = [this.thrown.get(id), this.drafts[id]];
      if (own) paths.set(own, [...(paths.get(own) ?? []), path]);
      // Visit each draft once, except for unions. A union adds no step to the path, so it is revisited
      // for each field that uses it.
      if (own || (seen.has(id) && draft.kind !== "union") || pending.length > this.drafts.length * MOST_NAMED)
        continue;
      seen.add(id);
      const causes = new Set(this.causesOf(id));
      const steps: [SchemaId, string][] =
        draft.kind === "object"
          ? draft.fields.map(({ key, value }) => [value, typeof key === "string" ? keyStep(key) : "[symbol]"])
          : [];
      for (const part of causes)
        if (!steps.some(([value]) => value === part)) steps.push([part, draft.kind === "array" ? "[]" : ""]);
      for (const [part, step] of steps) if (causes.has(part)) pending.push({ id: part, path: path + step });
    }
    const messages = [...paths].map(([{ message }, all]) => {
      const others = [...new Set(all)].filter((one) => !message.startsWith(`Cannot derive \`${one}`));
      const listed = others.slice(0, MOST_NAMED).map((one) => `\`${one}\``);
      return (
        message + (all.length > 1 && listed.length > 0 ? `\n  The same goes for ${listed.join(", ")}.` : "")
      );
    });
    const more = messages.length > MOST_NAMED ? [`And ${messages.length - MOST_NAMED} more.`] : [];
    const [first] = paths.keys();
    return new CompileError([...messages.slice(0, MOST_NAMED), ...more].join("\n"), first.location);
  }

  /**
   * Detects a union such as `Service | null` that has nothing but `null` or `undefined` once its failed arms are left
   * out. Returns the failed arms that the user wrote, or an empty list if `root` is not such a union.
   */
  private lostWhole(root: SchemaId): SchemaId[] {
    const reached = new Set([root]);
    for (const id of reached) {
      const draft = this.drafts[id];
      if (this.isLeftOut(id)) continue;
      if (draft.kind === "union") draft.arms.forEach((arm) => reached.add(arm));
      else if (draft.kind !== "constant" || draft.link || (draft.value ?? null) !== null) return [];
    }
    return [...reached].filter((id) => this.isLeftOut(id) && !this.guards.get(id)?.isForeign);
  }

  /**
   * Throws if `root` requires a part that failed. Otherwise removes the failed parts, and returns a warning for each
   * one whose `Guard` has a `name`. `path` is the name of `root` in an error.
   */
  settle(root: SchemaId, path: string): string[] {
    const { drafts, errors, guards } = this;
    if (this.thrown.size === 0) return [];
    this.spread();
    const fatal = errors.has(root) && !this.isLeftOut(root) ? [root] : this.lostWhole(root);
    if (fatal.length > 0) throw this.errorBehind(fatal, path);
    const leftOut = new Set<string>();
    const reached = new Set([root]);
    for (const id of reached) {
      if (this.isLeftOut(id)) {
        const { message } = errors.get(id) as CompileError;
        const { name, fallback } = guards.get(id) as Guard;
        if (name) leftOut.add(`${name}: ${/^[^\n]*?`: (.*)/.exec(message)?.[1] ?? message}`);
        // Record the error against the guard itself, since the next line removes the failed arm. A type that is derived
        // later may reuse this guard as its only arm, and must then report the error.
        this.thrown.set(id, errors.get(id) as CompileError);
        drafts[id] = { kind: "union", arms: fallback === undefined ? [] : [fallback] };
      }
      for (const part of referencesOf(drafts[id])) reached.add(part);
    }
    return [...leftOut];
  }
}
