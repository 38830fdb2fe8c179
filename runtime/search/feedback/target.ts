import type { Feedback } from "./feedback.js";

/** The fraction of a run that passes before hill climbing starts, so that it does not start from a poor case. */
const EXPLORING = 0.2;
const SHARE = 0.75;

/** Reports a single feature, whose score is the number that the property passes to `target`. */
export const TARGET: Feedback = {
  prefersNewer: true,
  observe({ isAccepted, score }, note) {
    if (isAccepted && score !== undefined) note(0, score);
  },
  share: (progress) => (progress > EXPLORING ? SHARE : 0),
};
