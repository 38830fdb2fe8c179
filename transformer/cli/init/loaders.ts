const names = String.raw`(?:tsx|ts-node|@swc-node/register|@swc/register|esbuild-register|jiti|tsimp)(?:/[\w./-]+)?`;
const flag = String.raw`(?:--import|--require|-r|--(?:experimental-)?loader|(?:--node-option|-n)[= ]+\w+(?:-loader)?)`;

/** Another TypeScript loader, which would strip the types before arbitype had read them. */
export const loaderPattern = new RegExp(`^(?:[\\w-]+=)?${names}$`);

/** A command without the flags that name such loaders, in NODE_OPTIONS too. */
export function withoutLoaders(command: string): string {
  const loader = `${flag}[= ]+(["']?)${names}\\1(?![\\w./-])`;
  return command
    .replace(new RegExp(` +${loader}`, "g"), "")
    .replace(new RegExp(`(?<=["'=])${loader}(?: +(?=-))?`, "g"), "")
    .replace(/(?:cross-env +(?=\S+ +[^\s=]+(?: |$)))?NODE_OPTIONS=(?:""|'')? +/, "");
}
