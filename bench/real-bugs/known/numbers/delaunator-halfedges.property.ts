// delaunator 2.0.2: some point sets give half-edges that do not point back at each other.
import { check, type Int } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  (Delaunator: Untyped) =>
  (points: [number, number][]): boolean => {
    let halfedges: Int32Array;
    try {
      ({ halfedges } = Delaunator.from(points));
    } catch (error) {
      // The documented refusal of points that all lie on one line.
      return points.length < 3 || /No Delaunay triangulation/.test(String(error));
    }
    return halfedges.every((twin, edge) => twin === -1 || halfedges[twin] === edge);
  };

export const run: Run<typeof property> = (holds, options) =>
  check((points: [Int<0, 1000>, Int<0, 1000>][]) => holds(points), options);
