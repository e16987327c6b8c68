import type { Span } from "../../model/definition.ts";
import type { Convolver } from "./convolvers.ts";
import { imageAsLine, imageByCycles, imageByTransforms } from "./image-blocks.ts";
import {
  imageByDefinition,
  imageByInnerProducts,
  imageByRank,
  type Schedule,
} from "./image-loops.ts";
import { fitsTiles, imageByTiles } from "./image-tiles.ts";
import { linearConvolver } from "./loops.ts";
import type { LowRank } from "./low-rank.ts";
import type { Image } from "./plane.ts";
import { isAhead, isUnbounded, type Setting } from "./setting.ts";
import { timeOfTransform } from "./spectral.ts";
import { swapped } from "./swapped.ts";
import { fastestWay, timeOfSums, type Way } from "./ways.ts";

// The ways to compute a convolution in two dimensions by loops.

/** The fastest way of those that the method allows. */
export function imageConvolver(setting: Setting, image: Image, factors?: LowRank): Convolver {
  const { method, channels } = setting;
  const all = [
    ...bySums(setting, image, factors),
    ...(channels ? [] : forOneChannel(setting, image)),
  ];
  const ways = all.filter(([name]) => (method ?? name) === name).map(([, way]) => way);
  return fastestWay(setting, image, ways);
}

type Offer = [method: string, way: Way];

/** The methods that filter interleaved channels all at once. */
export const INTERLEAVED_METHODS: readonly string[] = ["direct", "separable"];

function bySums(setting: Setting, image: Image, factors?: LowRank): Offer[] {
  const { down, across } = image;
  const timeOf = (taps: number): number => timeOfSums(setting, down.outputs * across.outputs, taps);
  const direct = (schedule: Schedule): Offer => [
    "direct",
    {
      make: (each) => imageByDefinition(each, image, schedule),
      least: timeOf(down.m * across.m),
    },
  ];
  const separable = (schedule: Schedule): Offer => [
    "separable",
    {
      make: (each) => imageByRank(each, image, factors!, schedule),
      least: timeOf(factors!.terms.length * (down.m + across.m)),
    },
  ];
  const schedules = schedulesFor(setting);
  return [...schedules.map(direct), ...(factors ? schedules.map(separable) : [])];
}

function schedulesFor(setting: Setting): Schedule[] {
  // Residues are reduced as they are copied.
  if (setting.modulus) return [{ streams: false, readsX: false }];
  // Only vectors in C run in the order given. Engines, and compilers that vectorise, choose their own.
  const { lanes, literal } = setting.planner.machine;
  const orders = lanes > 1 && !literal ? [false, true] : [false];
  return orders.flatMap((streams) => [false, true].map((readsX) => ({ streams, readsX })));
}

function forOneChannel(setting: Setting, image: Image): Offer[] {
  const [{ down, across, boundary }, { planner, method, modulus, type, taps, parts }] = [
    image,
    setting,
  ];
  // A ring's taps can only be constants in the code.
  if (type === "ring" && taps) return [];
  const [n, m] = [down.n * across.n, down.m * across.m];
  const offers: Offer[] = [];
  const offer = (name: string, make: Way["make"], least?: number): void =>
    void offers.push([name, { make, least }]);

  if (!taps && !isUnbounded(setting))
    offer(
      "direct",
      (each) => imageByInnerProducts(each, image),
      timeOfSums(setting, down.outputs * across.outputs, m),
    );
  // Tiles spend additions to save products, which is no gain where a product is as quick.
  if (fitsTiles(image) && (method || (isUnbounded(setting) && !taps)))
    offer("winograd", (each) => imageByTiles(each, image));
  if (modulus || isUnbounded(setting)) {
    // With their gaps, the taps are no longer those of the request.
    offer("ntt", (each) =>
      imageAsLine(each, image, (window) =>
        linearConvolver({ ...each, taps: undefined, prepared: isAhead(each) }, window),
      ),
    );
  } else {
    for (const { make, least } of imageByTransforms(setting, image)) offer("fft", make, least);
    const isCyclic = boundary === "wrap" && [down, across].every(isWhole) && down.n > 1;
    if (isCyclic && timeOfTransform(planner, across.n, parts) < Infinity)
      offer("fft", (each) => imageByCycles(each, image));
  }
  if (m > n && boundary === "fill" && (!method || !taps)) {
    const turn = (span: Span): Span => ({ ...span, n: span.m, m: span.n });
    const turned = { down: turn(down), across: turn(across), boundary };
    offer("direct", (each) => swapped(each, m, (inner) => imageConvolver(inner, turned)));
  }
  return offers;
}

function isWhole({ n, m, from, outputs }: Span): boolean {
  return m === n && outputs === n && from === 0;
}
