// The API's terms in a coordinator's words.

import { BloodGroup } from "@v1/contents";
import { Shape, type Exchange, type Route } from "@v1/probe";

import type { Names } from "../pools/names";
import { some } from "../words";

const LEVELS: Record<string, string | undefined> = {
  required: "Required recipients served",
  "effective-two-ways": "Effective two-way exchanges",
  transplants: "Transplants planned",
  "three-ways": "Three-way exchanges (fewer is better)",
  "back-arcs": "Back-arcs",
  score: "Score",
  "uk-score": "UK score",
  "expected-transplants": "Transplants expected",
  "expected-score": "Score expected",
};

export function levelName(name: string): string {
  return LEVELS[name] ?? name;
}

export function bloodGroup(group: BloodGroup): string {
  return group === BloodGroup.UNSPECIFIED ? "–" : BloodGroup[group];
}

export type Way = Pick<Route, "shape" | "transplants" | "endDonors">;

/** The ways in which an exchange could go ahead, the best first. Each has one or two cycles or chains. */
export function waysOf({ shape, transplants, endDonors, alternatives }: Exchange): Way[][] {
  return shape === Shape.GROUP ? alternatives.map(({ routes }) => routes) : [[{ shape, endDonors, transplants: transplants.map((_, i) => i) }]];
}

/** The way that goes ahead or, while none does, the best. */
export function chosenWay(exchange: Exchange): Way[] {
  return waysOf(exchange)[exchange.chosen ?? 0] ?? [];
}

export function shapeOf(routes: Way[]): string {
  return some(routes.map(({ shape, transplants: { length } }) => (shape === Shape.CYCLE ? `${length}-way cycle` : `chain of ${length}`)));
}

/** Such as "2-way cycle for Ann and Ben". */
export function describeWay({ transplants }: Exchange, routes: Way[], names: Names): string {
  return `${shapeOf(routes)} for ${some(routes.flatMap((route) => route.transplants.map((i) => names(transplants[i]!.recipient))))}`;
}
