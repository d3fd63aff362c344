// Draws a cycle, a chain or a group. An arrow leads from a donor's recipient to whom that donor gives.

import { Outcome, Shape, type Exchange, type Transplant } from "@v1/probe";
import type { JSX } from "preact";

import type { Names } from "../pools/names";
import { chosenWay, describeWay, waysOf } from "./words";

const NODE_RADIUS = 30;
const MOST_LETTERS = 9;

interface Node {
  label: string;
  isDonor: boolean;
  x: number;
  y: number;
}

/** The people on a circle, and for each transplant the two whom it joins. */
function layOut(exchange: Exchange, names: Names): { nodes: Node[]; ends: Map<number, [Node, Node]> } {
  const byKey = new Map<string, Node>();
  const node = (id: string, isDonor: boolean) => {
    const key = `${isDonor} ${id}`;
    if (!byKey.has(key)) byKey.set(key, { label: isDonor ? id : names(id), isDonor, x: 0, y: 0 });
    return byKey.get(key)!;
  };
  const ends = new Map<number, [Node, Node]>();
  for (const { shape, transplants: positions } of waysOf(exchange).flat()) {
    const arcs = positions.map((position) => exchange.transplants[position]!);
    arcs.forEach(({ donor, recipient }, i) => {
      const from = i === 0 && shape === Shape.CHAIN ? node(donor, true) : node(arcs[(i || arcs.length) - 1]!.recipient, false);
      ends.set(positions[i]!, [from, node(recipient, false)]);
    });
  }
  const nodes = [...byKey.values()];
  const radius = Math.max(80, 20 * nodes.length);
  nodes.forEach((each, i) => {
    const angle = Math.PI * (1 + (2 * i + (nodes.length > 2 ? 0.5 : 0)) / nodes.length);
    [each.x, each.y] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  return { nodes, ends };
}

/** It bends to its left, so that the two arrows of a swap stay apart. */
function Arrow({ from, to, look }: { from: Node; to: Node; look: string }): JSX.Element {
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) / 6, y: (from.y + to.y) / 2 - (to.x - from.x) / 6 };
  const rim = ({ x, y }: Node, gap: number) => {
    const share = (NODE_RADIUS + gap) / Math.hypot(bend.x - x, bend.y - y);
    return `${x + share * (bend.x - x)} ${y + share * (bend.y - y)}`;
  };
  const heading = (Math.atan2(to.y - bend.y, to.x - bend.x) * 180) / Math.PI;
  return (
    <g class={look}>
      <path class="shaft" d={`M${rim(from, 2)}Q${bend.x} ${bend.y} ${rim(to, 10)}`} />
      <path class="head" d="M0 0L-11 -5V5z" transform={`translate(${rim(to, 2)}) rotate(${heading})`} />
    </g>
  );
}

function toneOf({ outcome, calledOff }: Transplant): string {
  return outcome === Outcome.FAILURE || calledOff ? "fault" : outcome === Outcome.SUCCESS ? "good" : "";
}

function Drawing({ exchange, names }: { exchange: Exchange; names: Names }): JSX.Element {
  const { nodes, ends } = layOut(exchange, names);
  const way = chosenWay(exchange);
  const isInWay = (position: number) =>
    exchange.transplantCount > 0 ? exchange.transplants[position]!.goesAhead : way.some(({ transplants }) => transplants.includes(position));
  const span = (values: number[]) => [Math.min(...values) - 1.6 * NODE_RADIUS, Math.max(...values) - Math.min(...values) + 3.2 * NODE_RADIUS];
  const [[left, width], [top, height]] = [span(nodes.map(({ x }) => x)), span(nodes.map(({ y }) => y))];
  return (
    <svg class="drawing" role="img" aria-label={describeWay(exchange, way, names)} viewBox={`${left} ${top} ${width} ${height}`} width={width}>
      {[...ends].map(([position, [from, to]]) => (
        <Arrow from={from} to={to} look={`${toneOf(exchange.transplants[position]!)} ${isInWay(position) ? "" : "fallback"}`} />
      ))}
      {nodes.map(({ label, isDonor, x, y }) => (
        <g transform={`translate(${x} ${y})`}>
          <title>{label}</title>
          <rect x={-NODE_RADIUS} y={-NODE_RADIUS} width={2 * NODE_RADIUS} height={2 * NODE_RADIUS} rx={isDonor ? 14 : NODE_RADIUS} class={isDonor ? "donor" : ""} />
          <text>{[...label].length > MOST_LETTERS ? `${[...label].slice(0, MOST_LETTERS - 1).join("")}…` : label}</text>
        </g>
      ))}
    </svg>
  );
}

/** The drawing, with the fallbacks in words. */
export function ExchangeFigure({ exchange, names }: { exchange: Exchange; names: Names }): JSX.Element {
  const ways = waysOf(exchange);
  return (
    <figure>
      <Drawing exchange={exchange} names={names} />
      {ways.length > 1 && (
        <figcaption>
          <ol>
            {ways.map((way, i) => (
              <li>
                {i === 0 ? "First choice" : "Fallback"}: {describeWay(exchange, way, names)}
                {i === exchange.chosen && <b> (chosen)</b>}
              </li>
            ))}
          </ol>
        </figcaption>
      )}
    </figure>
  );
}

export function Legend(): JSX.Element {
  return <small>A circle is a recipient with their donor, and an amber square is a donor who starts a chain. An arrow is a kidney. A dashed one is only a fallback, or does not go ahead.</small>;
}
