/** The part of Standard Schema that arbitype uses. Zod, Valibot, ArkType and others implement this interface. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}
