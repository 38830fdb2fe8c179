export const percent = (share: number): string => `${Math.round(share * 100)}%`;

/** Three significant digits, or every digit of a larger whole part. */
export const amount = (value: number): string =>
  value.toLocaleString("en-US", value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

export const times = (ratio: number): string => `${amount(ratio)}x`;
