import type { Program } from '../firmware';
import type { WrittenPart } from '../launch/board/parts';
import type { Names } from './names';
import type { PinLines } from './pin-lines';
import type { Shown, Trial } from './trial';

export interface SuggestedPart {
  readonly part: WrittenPart;
  /** One plain sentence. */
  readonly reason: string;
}

/** Parts that stand or fall together, such as digits and the decoder that selects them. Without any, the pins are to be left alone. */
export interface Proposal {
  readonly parts: readonly SuggestedPart[];
  /** The pins that are theirs alone. */
  readonly pins: number;
  /** Those that other parts may use too, as on a data bus. */
  readonly shared?: number;
  /** They are attached for one trial, in which the firmware may then show that it does talk to them. */
  readonly isTentative?: boolean;
  /** Whether what the last of the parts showed in a trial confirms it. */
  readonly isConfirmedBy?: (shown: readonly Shown[]) => boolean;
}

export interface Evidence extends Trial {
  readonly program: Program;
  readonly names: Names;
  readonly pinLines: PinLines;
  /** The pins that were written in the trial, or that code within reach of the start writes. */
  readonly writtenInCode: number;
  /** What was found so far, for the names of nets and parts to differ from. */
  readonly found: readonly Proposal[];
  /** All that has been attached in any trial. */
  readonly tried: readonly Proposal[];
  /** The pins that no part has to itself yet, and those among them that no part shares either. */
  readonly free: number;
  readonly unused: number;
}

/** It is asked again for as long as it finds something, each time with fewer free pins. */
export type Detector = (evidence: Evidence) => Proposal | undefined;

/** Whether any of the parts is wired to a net, or to one of its bits. */
export function usesNet(parts: readonly SuggestedPart[], name: string): boolean {
  return new RegExp(`"${name}[".]`).test(JSON.stringify(parts.map(({ part }) => part)));
}

/** A name for a net that no earlier proposal has used. */
export function freshName(wanted: string, found: readonly Proposal[]): string {
  const earlier = found.flatMap(({ parts }) => parts);
  let name = wanted;
  for (let number = 2; usesNet(earlier, name); number++) name = `${wanted}_${number}`;
  return name;
}

export function pinsOf(proposals: readonly Proposal[]): number {
  return proposals.reduce((mask, { pins, shared = 0 }) => mask | pins | shared, 0);
}

export function hasPart(proposals: readonly Proposal[], test: (part: WrittenPart) => boolean): boolean {
  return proposals.some(({ parts }) => parts.some(({ part }) => test(part)));
}
