export const FIELDS = [
  "name",
  "email",
  "phone",
  "street",
  "city",
  "region",
  "postcode",
  "country",
  "company",
  "title",
  "website",
  "bio",
] as const;

export type Profile = Partial<Record<(typeof FIELDS)[number], string>>;

/** Bug: a complete profile has no next field to ask for. */
export function nextQuestion(profile: Profile): string {
  const [next] = FIELDS.filter((field) => profile[field] === undefined);
  return next.toUpperCase();
}
