/** What arbitype uses of a Standard Schema, the interface that Zod, Valibot, ArkType and others share. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}
