import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type * as ts from "typescript";
import { memo } from "./compiler.js";

export interface Package {
  root: string;
  name: string | undefined;
}

const packages = new Map<string, Package | undefined>();

function nameIn(manifest: string): string | undefined {
  try {
    return (JSON.parse(readFileSync(manifest, "utf8").replace(/^\ufeff/, "")) as { name?: string }).name;
  } catch {
    return undefined;
  }
}

export function packageAround(folder: string): Package | undefined {
  return memo(packages, folder, () => {
    const manifest = path.join(folder, "package.json");
    if (existsSync(manifest)) return { root: folder, name: nameIn(manifest) };
    return path.dirname(folder) === folder ? undefined : packageAround(path.dirname(folder));
  });
}

/** The file's path relative to its package's root, with forward slashes, so that it is the same on every machine. */
export function pathInPackage(fileName: string): string {
  const file = path.resolve(fileName);
  return path
    .relative(packageAround(path.dirname(file))?.root ?? process.cwd(), file)
    .split(path.sep)
    .join("/");
}

const ownFiles = new Map<string, boolean>();

/** Whether the file is part of arbitype's runtime, wherever and under whatever name that is installed. */
export function isOwnPath(file: string): boolean {
  return memo(
    ownFiles,
    file,
    () =>
      file.includes("runtime/") &&
      packageAround(path.dirname(path.resolve(file)))?.name === "arbitype" &&
      /^(dist\/)?runtime\//.test(pathInPackage(file)),
  );
}

export const isOwnFile = ({ fileName }: ts.SourceFile): boolean => isOwnPath(fileName);

/** The symbol's name, if arbitype declares it. */
export function ownName(symbol: ts.Symbol | undefined): string | undefined {
  const declaration = symbol?.declarations?.[0];
  return declaration && isOwnFile(declaration.getSourceFile()) ? symbol.name : undefined;
}
