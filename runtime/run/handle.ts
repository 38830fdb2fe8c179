import type { PropertyName, Site } from "../schema.js";
import { mix } from "../propose/random.js";
import { Case } from "./case.js";
import type { Hooks } from "./hooks.js";
import type { Limits } from "./investigation/investigation.js";
import { type Options, resolveSettings, type Settings } from "./options.js";
import { Property, type PropertyFunction } from "./property.js";
import { Run, type RunResult } from "./run.js";
import type { Steps, Supervised } from "./steps.js";

/** What `forAll`, `check` or `property` adds to the user's options. */
export interface Caller extends Limits {
  /** Mutates the settings after the options have been resolved. */
  adjust?: ((settings: Settings) => void) | undefined;
}

/** How a command's run differs from the one that the user asked for. */
export interface Opening extends Hooks, Partial<Limits> {
  settings?: Partial<Settings>;
  /** Stored failures are replayed, but none is added. */
  storesNothing?: boolean;
}

/** Takes the place of each call of `forAll`, `check` or `property`, in a process that a command started. */
export type Driver = (handle: Handle) => Steps<RunResult>;

/** A property as the user called it. A test opens one run of it, and a command opens those that it needs. */
export class Handle implements Supervised {
  readonly settings: Readonly<Settings>;
  private latest: Run | undefined;

  constructor(
    private readonly body: PropertyFunction,
    options: Options | undefined,
    readonly site: Site,
    readonly caller: Readonly<Caller>,
  ) {
    const settings = (this.settings = resolveSettings(options, site.file.options));
    caller.adjust?.(settings);
    // A nested run is part of the outer case, so by default it derives its seed from the outer run and stores nothing.
    if (Case.current) {
      if (options?.seed === undefined) settings.seed = mix(Case.current.property.settings.seed + 1) >>> 0;
      if (options?.persist === undefined) settings.persist = false;
    }
  }

  get identity(): PropertyName {
    return this.site.file.properties[this.site.property as number];
  }

  open(opening: Opening = {}): Run {
    const { explains, deadline } = { ...this.caller, ...opening };
    const property = new Property(this.body, this.site, { ...this.settings, ...opening.settings }, opening);
    return (this.latest = new Run(property, { explains, deadline }, opening.storesNothing));
  }

  abandon(): void {
    this.latest?.abandon();
  }

  describeFailure(): string | undefined {
    return this.latest?.describeFailure();
  }
}
