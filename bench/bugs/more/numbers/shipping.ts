const PARCEL_LIMIT_GRAMS = 31_500;

export const goesAsParcel = (grams: number): boolean => grams <= PARCEL_LIMIT_GRAMS;

/** Bug: the gram just past the limit is neither parcel nor freight. */
export const goesAsFreight = (grams: number): boolean => grams - 1 > PARCEL_LIMIT_GRAMS;
