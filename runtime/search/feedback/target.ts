import type { Feedback } from "./feedback.js";

/** The start of a run only explores, so that a climb does not begin from a poor place. */
const EXPLORING = 0.2;
const SHARE = 0.75;

/** The score that a property gives to `target` is a single feature. */
export const TARGET: Feedback = {
  prefersNewer: true,
  observe({ isAccepted, score }, note) {
    if (isAccepted && score !== undefined) note(0, score);
  },
  share: (progress) => (progress > EXPLORING ? SHARE : 0),
};
