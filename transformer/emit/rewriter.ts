import type * as ts from "typescript";
import type { PropertyName, SchemaId } from "../../runtime/schema.js";
import { CompileError, locationOf, memo } from "../compiler/compiler.js";
import { pathInPackage } from "../compiler/package-root.js";
import { staleTables } from "../compiler/tables-file.js";
import { classOf, constructorsOf } from "../derive/families/objects/classes.js";
import { lacksConstructor } from "../derive/families/objects/plain-data.js";
import { Dispatcher } from "../derive/dispatcher.js";
import type { Deriver } from "../derive/drafts/deriver.js";
import type { RefTarget } from "../derive/drafts/canon.js";
import { linksOf, type Draft } from "../derive/drafts/link.js";
import { topPlace, type Place } from "../derive/drafts/place.js";
import { refsOf } from "../derive/drafts/references.js";
import { Table } from "../derive/drafts/table.js";
import { Finisher } from "../derive/finisher.js";
import { deriveArguments } from "../derive/families/functions.js";
import { namedRules } from "../derive/families/named.js";
import { vetter } from "../derive/vetter.js";
import { checkLinks } from "../derive/links.js";
import { hintOf } from "../derive/syntax/hints.js";
import { sideOf } from "../derive/syntax/inferred.js";
import { tagsOf } from "../derive/syntax/tags.js";
import { collecting, type Analysis, type Found } from "../sites/analysis.js";
import { assumedIn } from "../sites/assumptions.js";
import { ARITIES, type Call } from "../sites/calls.js";
import type { Shape } from "../sites/comparisons.js";
import type { ParameterSite } from "../sites/parameters.js";
import { hashOf, hasSnapshot, isShared, readProperty, titleOf } from "../sites/property.js";
import { valueTypeOf } from "../sites/providers.js";
import { Code, schemaCode, toCode } from "./code.js";
import { Linker } from "./links.js";
import { LOCATION, PROBE, type Rewrite } from "./rewrite.js";
import { Watcher } from "./watch.js";

/** Computes the rewrite of one file: a schema for each type that its calls use, and the code for those schemas. */
export class Rewriter {
  readonly table = new Table();
  readonly linker: Linker;
  private readonly watcher: Watcher;
  readonly errors: CompileError[] = [];
  private readonly finishers = new Map<string, Finisher>();
  readonly sites: object[] = [];
  readonly properties: PropertyName[] = [];
  private readonly locals = new Set<SchemaId>();
  private readonly leftOut: string[] = [];
  readonly unkept = new Set<string>();
  readonly warnings = new Set<string>();
  /**
   * `refs` maps the name of each `Ref` seen so far to the type and key that it points at. `targets` holds the ones that
   * `withTargets` is currently deriving with.
   */
  private readonly refs: Deriver["refs"] = new Map();
  private targets: RefTarget[] = [];
  private inScope: Found[] | undefined;
  /** How many of the table's schemas `link` has processed. */
  private linked = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly file: ts.SourceFile,
  ) {
    this.linker = new Linker(analysis.compiler, analysis.reach, file, analysis.options.runsSources);
    this.watcher = new Watcher(analysis.compiler, file);
  }

  /**
   * The providers in scope. `eager` is a call that builds its strategy immediately, such as `any<T>()`. A registration
   * that contains that call, or follows it in the same function, has not run by then and is excluded. That lets
   * `register(any<T>().filter(...))` build on the earlier strategy for `T`.
   */
  private providersAt(eager: ts.Node | undefined): Found[] {
    const { ts } = this.analysis.compiler;
    this.inScope ??= this.analysis
      .scopeOf(this.file)
      .flatMap((source) => this.analysis.providersIn(source).found);
    if (eager === undefined) return this.inScope;
    const holder = ts.findAncestor(eager, ts.isFunctionLike);
    const precedes = ({ node }: Found): boolean =>
      ts.isCallExpression(node) &&
      node.getSourceFile() === this.file &&
      eager.end <= node.end &&
      (eager.pos >= node.pos || holder === ts.findAncestor(node, ts.isFunctionLike));
    return this.inScope.filter((found) => !precedes(found));
  }

  /**
   * Calls `derive` and returns its schema ids. A `Ref<User, "id">` needs each schema of `User` to be flagged as a
   * target, but the targets are known only after the refs have been derived. So if there are any refs, `derive` is
   * called a second time, and `isLinked` is true.
   */
  private withTargets<Ids extends readonly unknown[]>(derive: () => Ids): { ids: Ids; isLinked: boolean } {
    const { table } = this;
    const rootsOf = (ids: Ids): SchemaId[] => ids.filter((id) => typeof id === "number");
    const plain = derive();
    const reached = this.refs.size > 0 && !plain.includes(undefined) ? table.reachable(rootsOf(plain)) : [];
    const names = new Set(reached.flatMap((id) => refsOf(table.schemas[id])).map(({ name }) => name));
    if (names.size === 0) return { ids: plain, isLinked: false };
    this.targets = [...names].sort().map((name) => this.refs.get(name) as RefTarget);
    try {
      const ids = derive();
      if (!ids.includes(undefined)) checkLinks(table, rootsOf(ids), this.refs);
      return { ids, isLinked: true };
    } finally {
      this.targets = [];
    }
  }

  /** Like `withTargets`, but for a single value. Each `Ref` in the value points at another part of that value. */
  private alone(derive: () => SchemaId): SchemaId {
    const {
      ids: [id],
      isLinked,
    } = this.withTargets(() => [derive()]);
    return isLinked ? this.table.intern({ kind: "linked", of: id }) : id;
  }

  /**
   * Derives the schema of `type` and returns its id in the table. Pass the user's call as `eager` if that call builds
   * its strategy immediately, as `any<T>()` does.
   */
  schemaFor(type: ts.Type, place: Place, eager?: ts.Node): SchemaId {
    return this.schemaBy((deriver) => deriver.derive(type, place), place, eager);
  }

  /** Turns the draft that `derive` returns into a final schema, and returns that schema's id in the table. */
  schemaBy(derive: (deriver: Deriver) => SchemaId, place: Place, eager?: ts.Node): SchemaId {
    return this.alone(() => this.finish(place, eager, derive));
  }

  private schemaOfParameter({ name, node, optional }: ParameterSite, type: ts.Type): SchemaId {
    const tags = node ? tagsOf(this.analysis.compiler.ts, node) : [];
    const top = topPlace(name, {
      hint: hintOf(node?.type),
      rules: tags,
      optional: optional || node?.initializer !== undefined,
    });
    return this.finish(top, undefined, (deriver) => {
      const id = deriver.derive(type, { ...top, rules: [...tags, ...namedRules(deriver, name, top)] });
      return optional
        ? deriver.add({ kind: "union", arms: [deriver.constant(undefined, top), id] }, top)
        : id;
    });
  }

  /** Returns and clears the list of optional members and arms that could not be derived, or `undefined` if empty. */
  takeLeftOut(): string[] | undefined {
    return this.leftOut.length > 0 ? [...new Set(this.leftOut.splice(0))] : undefined;
  }

  private finish(place: Place, eager: ts.Node | undefined, derive: (deriver: Deriver) => SchemaId): SchemaId {
    const found = this.providersAt(eager);
    const { targets } = this;
    const key = [
      ...found.map((one) => this.inScope?.indexOf(one)),
      ...targets.map(({ name }) => name),
    ].join();
    const finisher = memo(
      this.finishers,
      key,
      () =>
        new Finisher(
          new Dispatcher(
            this.analysis.compiler,
            { ...this.analysis.canonOf(found, this.file), targets },
            vetter,
          ),
          this.table,
        ),
    );
    const { deriver } = finisher;
    try {
      const schema = finisher.finish(
        deriver.complete(() => derive(deriver), place),
        place,
      );
      this.leftOut.push(...deriver.leftOut);
      for (const reason of deriver.unkept) this.unkept.add(reason);
      for (const warning of deriver.warnings) this.warnings.add(warning);
      for (const [name, ref] of deriver.refs) this.refs.set(name, ref);
      this.link(found);
      return schema;
    } catch (thrown) {
      // Removes this `Finisher` from the cache, since the error left it with incomplete drafts.
      this.finishers.delete(key);
      throw thrown;
    }
  }

  private link(found: readonly Found[]): void {
    while (this.linked < this.table.schemas.length) {
      const id = this.linked++;
      const schema = this.table.schemas[id];
      if (linksOf(schema).filter((link) => this.linker.isLocal(link)).length > 0) this.locals.add(id);
      const registration =
        schema.kind === "registered" &&
        found.find(({ provider: { via } }) => "key" in via && via.key === schema.key);
      if (registration) this.linker.load(registration.node.getSourceFile());
    }
  }

  private shapeOf(roots: readonly SchemaId[], parameters: readonly { name: string }[]): Shape {
    const shape = { names: new Set(parameters.map(({ name }) => name)), hasRecords: false };
    for (const id of this.table.reachable(roots)) {
      const schema = this.table.schemas[id];
      if (schema.kind === "tuple") for (const name of schema.names ?? []) shape.names.add(name);
      if (schema.kind !== "object") continue;
      for (const { key } of schema.fields) if (typeof key === "string") shape.names.add(key);
      shape.hasRecords ||= schema.indexes !== undefined;
    }
    return shape;
  }

  private addSite(site: object, roots: readonly SchemaId[], call: ts.Node): string {
    const { schemas } = this.table;
    const reached =
      this.locals.size > 0 || schemas.some(({ brand }) => brand) ? this.table.reachable(roots) : [];
    const brands = reached.flatMap((id) => schemas[id].brand ?? []);
    const locals = reached
      .filter((id) => this.locals.has(id))
      .map((id) => [id, schemaCode(schemas[id], (link) => this.linker.name(link, call))]);
    this.sites.push({
      file: new Code("__arbitypeFile"),
      ...site,
      leftOut: this.takeLeftOut(),
      brands: brands.length > 0 ? brands : undefined,
    });
    const shared = `__arbitype(${this.sites.length - 1})`;
    return locals.length > 0 ? `{...${shared},locals:${toCode(Object.fromEntries(locals))}}` : shared;
  }

  private rewriteProperty(call: Call): string | undefined {
    const { compiler, literals } = this.analysis;
    const { code, real, argument, parameters, falsyFails } = readProperty(
      compiler,
      call,
      this.analysis.editionOf(this.file),
    );
    const { ids, isLinked } = this.withTargets(() =>
      parameters.map((parameter) => {
        const { from, at } = parameter;
        return typeof from === "string"
          ? from
          : collecting(this.errors, at, () => this.schemaOfParameter(parameter, from));
      }),
    );
    if (ids.includes(undefined)) return undefined;
    const property =
      this.properties.push({
        title: titleOf(compiler, call.node),
        code: hashOf(code),
        parameters: parameters.map(({ name }) => name),
      }) - 1;
    const roots = ids.filter((id) => typeof id === "number");
    if (real && hasSnapshot(compiler, real))
      this.warnings.add(
        `"${this.properties[property].title}" takes a snapshot in each case, and the next run has other cases, so it will fail.\n` +
          "  Assert a rule in its place. To keep snapshots of generated values, take them of `any<T>().sample(20, { seed: 1 })`.",
      );
    const watched = this.watcher.watch(real);
    const site = {
      parameters: ids,
      property,
      rest: parameters.at(-1)?.rest || undefined,
      isLinked: isLinked || undefined,
      assumed: assumedIn(compiler, code),
      falsyFails,
      watch: watched.length > 0 ? { watched, listeners: new Code(PROBE) } : undefined,
      isShared: isShared(compiler, call.node) || undefined,
      literals: literals.near(argument, this.shapeOf(roots, parameters)),
    };
    return this.addSite(site, roots, call.node);
  }

  private rewriteAny({ callee, node }: Call): string {
    const { compiler } = this.analysis;
    const { ts, checker } = compiler;
    const written = node.typeArguments?.[0];
    const type = written
      ? checker.getTypeFromTypeNode(written)
      : valueTypeOf(compiler, checker.getTypeAtLocation(node));
    if (type === undefined || (!written && type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any))) {
      throw new CompileError(
        `\`${callee}\` cannot tell which type to make.\n  Write \`${callee}<T>(...)\`, or assign it to a \`Strategy<T>\`.`,
      );
    }
    const name = written?.getText().replace(/\s+/g, " ") ?? checker.typeToString(type);
    const id = this.schemaFor(type, topPlace(name.length > 40 ? "T" : name, { hint: hintOf(written) }), node);
    return this.addSite({ parameters: [id] }, [id], node);
  }

  /**
   * Returns the schema id for a class instance that is made by calling `new` with no arguments and then assigning its
   * fields.
   */
  private filled(node: ts.Node, instance: ts.Type, keepsInitialValues: boolean): SchemaId {
    const { symbol } = instance;
    return this.schemaFor(
      instance,
      topPlace(symbol.name, { setting: { filling: { symbol, keepsInitialValues } } }),
      node,
    );
  }

  private rewriteFromDto(node: ts.Node, instance: ts.Type): string {
    const id = this.filled(node, instance, false);
    const schema = this.table.schemas[id];
    if (schema.kind === "standard") return this.addSite({ parameters: [id], isInstance: true }, [id], node);
    throw new CompileError(
      "`fromSchema` takes a class only with class-validator, and not one that has a `Ref` or a strategy of its own.\n  Install it, or use `any<T>()`.",
    );
  }

  private rewriteFromSchema({ node }: Call): string {
    const { compiler } = this.analysis;
    const schema = compiler.checker.getTypeAtLocation(node.arguments[0] ?? node);
    const instance = schema.getConstructSignatures()[0]?.getReturnType();
    const isDto =
      instance &&
      classOf(compiler, instance) &&
      !schema.getProperty("~standard") &&
      !schema.getProperty("ast");
    if (isDto) return this.rewriteFromDto(node, instance);
    const input = sideOf(compiler, schema, "input");
    const isKnown =
      input !== undefined &&
      !(input.flags & (compiler.ts.TypeFlags.InstantiableNonPrimitive | compiler.ts.TypeFlags.Never));
    const ids = isKnown
      ? [this.schemaFor(input, topPlace("input", { setting: { isSchemaInput: true } }), node)]
      : [];
    return this.addSite({ parameters: ids }, ids, node);
  }

  private rewriteFromClass({ node }: Call): string {
    const { compiler } = this.analysis;
    const signatures = constructorsOf(
      compiler,
      compiler.checker.getTypeAtLocation(node.arguments[0] ?? node),
    );
    if (signatures.length === 0)
      throw new CompileError(
        "`fromClass` takes a class with a public constructor.\n  For any other, `map` a strategy of its arguments through its factory.",
      );
    const instance = signatures[0].getReturnType();
    const className = instance.symbol?.name.match(/^(?!default$|__).*/)?.[0] ?? node.arguments[0].getText();
    if (classOf(compiler, instance) && lacksConstructor(compiler, instance)) {
      // An error in the fields is only a warning. An earlier release accepted such a class and left its fields unset,
      // so the test must still compile.
      const errors: CompileError[] = [];
      const id = collecting(errors, node, () => this.filled(node, instance, true));
      if (id !== undefined) return this.addSite({ parameters: [id], isInstance: true }, [id], node);
      this.warnings.add(
        `\`fromClass(${className})\` cannot set its fields, so they stay unset. ${errors[0].message}`,
      );
    }
    // `making` stops an instance of the class from being passed to its own constructor, as in `new Point(point)`, since
    // that would add no new values.
    const place = topPlace(`new ${className}`, { setting: { making: instance.symbol } });
    const id = this.schemaBy(
      (deriver) =>
        deriver.anyOf(
          signatures.map((one) => deriveArguments(deriver, one, place, instance)),
          place,
        ),
      place,
      node,
    );
    return this.addSite({ parameters: [id], className }, [id], node);
  }

  private hiddenArgument(call: Call): string | undefined {
    const { callee, node } = call;
    const extra = node.arguments.find(
      (argument, at) => at >= ARITIES[callee] || this.analysis.compiler.ts.isSpreadElement(argument),
    );
    if (extra)
      throw new CompileError(
        `\`${callee}\` takes at most ${ARITIES[callee]} arguments, and no spread ones.\n  Write each argument out.`,
        locationOf(extra),
      );
    if (callee === "forAll" || callee === "check" || callee === "property") return this.rewriteProperty(call);
    if (callee === "fromSchema") return this.rewriteFromSchema(call);
    if (callee === "fromClass") return this.rewriteFromClass(call);
    if (callee === "registerFields" && node.typeArguments === undefined)
      throw new CompileError(
        "`registerFields` needs a type.\n  Write it as in `registerFields<{ cents: Int<0, 1e9> }>()`.",
      );
    if (callee === "registerFields") return "true";
    if (callee !== "register") return this.rewriteAny(call);
    const via = this.analysis.providersIn(this.file).found.find((found) => found.node === node)?.provider.via;
    return via && "key" in via ? toCode(via.key) : undefined;
  }

  private tableCode(): string {
    if (this.sites.length === 0) return "";
    const code = (schema: Draft, id: SchemaId): Code =>
      this.locals.has(id) ? new Code("null") : schemaCode(schema, (link) => this.linker.name(link));
    const { literals, reach } = this.analysis;
    const settings = this.analysis.settingsOf(this.file);
    const { edition, options } = settings;
    const warnings = [...this.warnings, ...staleTables(settings, this.analysis.options.readFile)];
    const file = {
      path: pathInPackage(this.file.fileName),
      location: new Code(LOCATION),
      schemas: this.table.schemas.map(code),
      literals: this.properties.length > 0 ? literals.far(reach.literalsFrom(this.file, literals)) : {},
      properties: this.properties,
      edition,
      options,
      unkept: this.unkept.size > 0 ? [...this.unkept] : undefined,
      warnings: warnings.length > 0 ? warnings : undefined,
    };
    // The generated names start with `__arbitype`, so that they do not shadow user names that the table refers to.
    return `function __arbitype(__arbitypeSite){if(!__arbitype.sites){const __arbitypeFile=${toCode(file)};__arbitype.sites=${toCode(this.sites)}}return __arbitype.sites[__arbitypeSite]}`;
  }

  /** Computes the arguments to add to a call. After a compile error, the added argument throws that error when run. */
  private rewriteCall(call: Call): Rewrite["calls"][0] {
    const { node, callee } = call;
    const hidden = collecting(this.errors, node, () => this.hiddenArgument(call));
    const message = (this.errors.at(-1) ?? this.analysis.providersIn(this.file).errors[0])?.message;
    const padding = Array<string>(Math.max(0, ARITIES[callee] - node.arguments.length)).fill("void 0");
    return {
      end: node.end,
      argumentsEnd: node.arguments.at(-1)?.end ?? node.end - 1,
      hasArguments: node.arguments.length > 0,
      added: [...padding, hidden ?? `(()=>{throw new Error(${toCode(message)})})()`],
    };
  }

  /** Where the file's leading imports and directives end. */
  private importsEnd(): number {
    const { ts } = this.analysis.compiler;
    const { statements } = this.file;
    const isPreamble = (node: ts.Statement): boolean =>
      ts.isImportDeclaration(node) ||
      ts.isImportEqualsDeclaration(node) ||
      (ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression));
    const body = statements.findIndex((node) => !isPreamble(node));
    return statements[body - 1]?.end ?? statements[0].getStart();
  }

  /** Returns the file's rewrite, or `undefined` if the file has no calls to arbitype. */
  rewrite(): Rewrite | undefined {
    const calls = this.analysis.callsIn(this.file).map((call) => this.rewriteCall(call));
    if (calls.length === 0) return undefined;
    // If there is already an error, discards any error from building the table, which would be a duplicate.
    const table =
      collecting(this.errors.length > 0 ? [] : this.errors, this.file, () => this.tableCode()) ?? "";
    const { probes } = this.watcher;
    return { calls, probes, table, imports: this.linker.imports, importsEnd: this.importsEnd() };
  }
}
