/** The arms of a union, as they were written. */
import type * as ts from "typescript";
import { memo } from "../../compiler/compiler.js";
import { membersOf, partsOf } from "../../compiler/instantiate.js";
import { narrowingRules, tagsUnder } from "./constraints.js";
import { allOf, asBound, together, type Hint, type Scope, type Syntax, type SyntaxReader } from "./hints.js";
import { typeOf } from "./scopes.js";
import { tagsOf } from "./tags.js";

export interface ArmHint extends Syntax {
  type: ts.Type;
}

const MAX_UNION_DEPTH = 50;

/** Caches the arms of each union node, by scope. Some packages nest thousands of unions in each other. */
const writtenArms = new WeakMap<SyntaxReader, WeakMap<Scope, Map<ts.Node, ArmHint[]>>>();

function isUnionPart({ ts }: SyntaxReader, { node, result }: Hint): boolean {
  return result?.arms !== undefined || ts.isUnionTypeNode(node);
}

function flattened(hint: Hint): Hint[] {
  return hint.beside ? [{ ...hint, beside: undefined }, ...hint.beside.flatMap(flattened)] : [hint];
}

/** Whether `hint` is a union, or is intersected with one. It must already have been through `compiler.follow`. */
export function showsUnion(compiler: SyntaxReader, hint: Hint | undefined): boolean {
  return hint !== undefined && flattened(hint).some((part) => isUnionPart(compiler, part));
}

/**
 * Matches the arms as they were written with the members of `type`, which an intersection may have changed. In
 * `(A | B) & C`, the arm `A` gets the type `A & C`. A literal that the checker has merged into a wider member gets that
 * member's wrappers as tags, so in `Positive<Low | -1>` the arm `-1` is still excluded.
 */
export function asMembersOf(compiler: SyntaxReader, type: ts.Type, arms: readonly ArmHint[]): ArmHint[] {
  const members = new Set(membersOf(type));
  const intersections = [...members].filter((member) => member.isIntersection());
  if (intersections.length === 0) return [...arms];
  return arms.flatMap((arm) => {
    const became = (own: ts.Type): ts.Type[] =>
      members.has(own)
        ? [own]
        : intersections.filter((member) => partsOf(own).every((part) => member.types.includes(part)));
    const own = membersOf(arm.type);
    if (own.every((one) => members.has(one))) return arm;
    const changed = own.flatMap(became);
    if (changed.length > 0) return changed.map((member) => ({ ...arm, type: member }));
    const absorbing = arm.type.isLiteral()
      ? [...members].filter((member) => compiler.checker.isTypeAssignableTo(arm.type, partsOf(member)[0]))
      : [];
    const [rules = []] = absorbing
      .map((member) => narrowingRules(compiler, member))
      .sort((a, b) => a.length - b.length);
    return rules.length > 0 ? { ...arm, tags: [...arm.tags, ...rules] } : arm;
  });
}

function armsOf(compiler: SyntaxReader, union: Hint, depth: number): ArmHint[] {
  const { ts } = compiler;
  const written =
    union.result?.arms ??
    (union.node as ts.UnionTypeNode).types.map((node) => ({
      node,
      scope: union.scope,
      tags: tagsOf(ts, node),
    }));
  const arms = written.flatMap((arm) => {
    const { hint, tags } = compiler.follow(union.isBound ? asBound(arm) : arm);
    if (!showsUnion(compiler, hint)) return [{ hint, tags, type: typeOf(compiler, arm) }];
    const nested = asMembersOf(compiler, typeOf(compiler, arm), armHints(compiler, hint, depth + 1));
    return tags.length === 0 ? nested : nested.map((one) => ({ ...one, tags: [...tags, ...one.tags] }));
  });
  compiler.budget.spend(arms.length);
  // Deduplicate, since a nested union that is reached by two paths yields the same arms twice.
  return [...new Set(arms)];
}

/**
 * Intersects two unions arm by arm. In `(Small | null) & (Even | null)`, the number arm gets the tags
 * of both `Small` and `Even`.
 */
function crossed(compiler: SyntaxReader, arms: readonly ArmHint[], others: readonly ArmHint[]): ArmHint[] {
  const { checker } = compiler;
  if (!others.some(({ hint, tags }) => tags.length + tagsUnder(compiler, hint).length > 0)) return [...arms];
  return arms.flatMap((arm) => {
    const both = others.flatMap((other) => {
      const type = checker.isTypeAssignableTo(arm.type, other.type) ? arm.type : other.type;
      return checker.isTypeAssignableTo(type, arm.type) ? [{ ...together([arm, other]), type }] : [];
    });
    return both.length > 0 ? both : [arm];
  });
}

/**
 * The arms of the union in `hint`, with nested unions flattened. A hint that is not a union is returned
 * as a single arm.
 */
export function armHints(compiler: SyntaxReader, hint: Hint | undefined, depth = 0): ArmHint[] {
  if (hint === undefined || depth > MAX_UNION_DEPTH) return [];
  const parts = flattened(hint);
  const unions = parts.filter((part) => isUnionPart(compiler, part));
  if (unions.length === 0) return [{ hint, tags: [], type: typeOf(compiler, hint) }];
  const known = memo(writtenArms, compiler, () => new WeakMap());
  const arms = unions
    .map((union) =>
      union.result || union.isBound
        ? armsOf(compiler, union, depth)
        : memo(
            memo(known, union.scope, () => new Map<ts.Node, ArmHint[]>()),
            union.node,
            () => armsOf(compiler, union, depth),
          ),
    )
    .reduce((first, others) => crossed(compiler, first, others));
  const shared = parts.filter((part) => !unions.includes(part));
  return shared.length === 0 ? arms : arms.map((arm) => ({ ...arm, hint: allOf([arm.hint, ...shared]) }));
}
