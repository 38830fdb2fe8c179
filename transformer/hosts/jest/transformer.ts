/** The parts of Jest's interface for transformers that are used. */

export type TransformEntry = [pattern: string, path: string, config: object];

export interface TransformOptions {
  config: { rootDir: string; transform: TransformEntry[] };
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig?: object;
}

export interface Transformed {
  code: string;
  map?: object | string | null;
}

type Step<Result> = (source: string, file: string, options: TransformOptions) => Result;

export interface Transformer {
  readonly canInstrument?: boolean;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Transformed>;
  processAsync?: Step<Promise<Transformed>>;
}

/** A transformer that always has the synchronous methods, as ours does. */
export interface SyncTransformer<Result extends Transformed = Transformed> extends Transformer {
  getCacheKey: Step<string>;
  process: Step<Result>;
}
