/** Time runs downwards. Each row draws its own slice of every lane. */
import { byId, html, hueOf, pidLabel, svg } from "../dom.ts";
import type { Moment } from "../run/timeline.ts";
import { Log } from "./log.ts";

const LANE_WIDTH = 18;
/** As in views.css. */
const ROW_HEIGHT = 28;
const MIDDLE = ROW_HEIGHT / 2;

const disc = (radius: number) =>
  `m${-radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

/** Paths from the centre of the mark. */
const MARKS: Readonly<Record<Moment["kind"], [path: string, style: string]>> = {
  start: [disc(6), "mark"],
  fork: [disc(6), "mark"],
  wait: [disc(6), "mark"],
  print: [disc(4.5), "mark"],
  pass: [disc(4.5), "mark"],
  block: [disc(4), "hollow"],
  exec: ["m0 -8l8 8l-8 8l-8 -8z", "mark"],
  signal: ["m3 -10l-10 12h6l-2 8l10 -12h-6z", "mark"],
  exit: ["m-6 -6h12v12h-12z", "mark"],
  deadlock: ["m0 -7l7 12h-14z", "hollow"],
  gap: ["", ""],
};

const xOf = (place: number): number => LANE_WIDTH * (place + 0.5);

function drawLanes({ kind, pid, other, above, below }: Moment): SVGElement {
  const placeOf = (id?: number) =>
    Math.max(...[above, below].map((lanes) => lanes.findIndex((lane) => lane && lane.pid === id)));
  const x = xOf(placeOf(pid));
  const isPlaced = placeOf(pid) >= 0;
  const paths = [above, below].flatMap((lanes, half) =>
    lanes.flatMap((lane, place) => {
      if (!lane) return [];
      const edge = half * ROW_HEIGHT;
      // The child's lane comes out of its parent's at a fork, and goes back into it at a wait.
      const d =
        lane.pid === other && isPlaced
          ? `M${x} ${MIDDLE}Q${xOf(place)} ${MIDDLE} ${xOf(place)} ${edge}`
          : `M${xOf(place)} ${half * MIDDLE}v${MIDDLE}`;
      return svg("path", { d, class: lane.state, style: hueOf(lane.pid) });
    }),
  );
  const [mark, style] = MARKS[kind];
  return svg(
    "svg",
    { "aria-hidden": true },
    ...paths,
    isPlaced && svg("path", { d: `M${x} ${MIDDLE}${mark}`, class: style }),
  );
}

function drawMoment(moment: Moment): HTMLElement {
  const { kind, pid, text, quoted } = moment;
  return html(
    "li",
    { class: kind, style: hueOf(pid) },
    drawLanes(moment),
    pid > 0 && pidLabel(pid),
    html("span", {}, ` ${text} `),
    quoted !== undefined && html("code", {}, quoted),
  );
}

const log = new Log(byId("moments"), drawMoment);

export function showTimeline(moments: readonly Moment[]): void {
  const lanes = Math.max(2, ...moments.map(({ below }) => below.length));
  byId("moments").style.setProperty("--lanes-width", `${lanes * LANE_WIDTH}px`);
  log.show(moments);
}
