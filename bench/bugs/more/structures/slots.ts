const TOMBSTONE = 0xdead_beef_cafe_f00dn;

/** Bug: a key that equals the mark for a deleted slot is dropped. */
export const liveKeys = (slots: BigUint64Array): bigint[] => [...slots].filter((key) => key !== TOMBSTONE);
