import type { Feedback } from "./feedback.js";

/** Hill climbing starts only after this fraction of the run, so that it has a good case to start from. */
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
