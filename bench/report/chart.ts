/** Groups of horizontal bars, with a bar in each group for each series. */
export interface Chart {
  title: string;
  series: readonly string[];
  groups: readonly { name: string; values: readonly number[] }[];
  format(value: number): string;
}

const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#999999"];
const [WIDTH, MARGIN, TOP, LEFT, LONGEST_BAR] = [800, 16, 60, 270, 470];
const [BAR, GAP, LEGEND_STEP] = [12, 10, 160];

const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${x}" y="${y}" ${attributes}>${content.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;

const bar = (x: number, y: number, width: number, series: number): string =>
  `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR - 1}" fill="${COLOURS[series]}"/>`;

export function toSvg({ title, series, groups, format }: Chart): string {
  const largest = Math.max(...groups.flatMap((group) => group.values)) || 1;
  const groupHeight = series.length * BAR + GAP;
  const height = TOP + groups.length * groupHeight + GAP;
  const legend = series.flatMap((name, i) => {
    const x = MARGIN + i * LEGEND_STEP;
    return [bar(x, TOP - 2 * BAR, BAR, i), text(x + BAR + 4, TOP - BAR - 2, name)];
  });
  const bars = groups.flatMap(({ name, values }, row) => {
    const top = TOP + row * groupHeight;
    const label = text(LEFT - 8, top + (series.length * BAR) / 2 + 4, name, 'text-anchor="end"');
    return values
      .flatMap((value, i) => {
        const [y, width] = [top + i * BAR, (value / largest) * LONGEST_BAR];
        return [
          bar(LEFT, y, width, i),
          text(Math.round(LEFT + width + 4), y + BAR - 3, format(value), 'font-size="10"'),
        ];
      })
      .concat(label);
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
    text(MARGIN, 24, title, 'font-size="15" font-weight="bold"'),
    ...legend,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
