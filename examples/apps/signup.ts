import { z } from "zod";

export const Signup = z.object({
  email: z.email(),
  age: z.int().min(18).max(130),
  plan: z.enum(["free", "team"]).default("free"),
  referrer: z.uuid().optional(),
});
export type Signup = z.input<typeof Signup>;

export async function handleSignup(request: Request): Promise<Response> {
  const parsed = Signup.safeParse(await request.json().catch(() => undefined));
  if (!parsed.success) return Response.json({ issues: parsed.error.issues }, { status: 400 });
  const { email, plan } = parsed.data;
  return Response.json({ email: email.toLowerCase(), plan }, { status: 201 });
}
