import { type Rejection, rejection } from '../../../../platform/errors.js';
import type { Described } from '../../../../platform/pricing/meters.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import {
  addDuration,
  type Duration,
  type DurationParts,
  durationParts,
  HOUR,
} from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Contract, type ContractPhase, FOREVER, type ItemVersion, shifted } from './contract.js';
import { type DatedPhase, datedPhases, phaseAt } from './periods.js';

export type PhaseShift = 'NEXT' | 'PREV';

export interface NewPhase extends Described {
  key: string;
  startAfter: Duration;
  duration: Duration | null;
}

export type Edit =
  | { type: 'addItem'; phaseKey: string; card: RateCard }
  | { type: 'removeItem'; phaseKey: string; itemKey: string }
  | { type: 'addPhase'; phase: NewPhase }
  | { type: 'removePhase'; phaseKey: string; shift: PhaseShift }
  | { type: 'stretchPhase'; phaseKey: string; by: Duration; times: 1 | -1 }
  | { type: 'unscheduleEdit' };

export interface EditTiming {
  now: Instant;
  /** When changes to the current phase's items take effect. */
  at: Instant;
}

/** Applies the edits in order. `field` is the path of their list, for the problem that stops them. */
export function applyEdits(
  contract: Contract,
  edits: readonly Edit[],
  timing: EditTiming,
  field: string[],
): Contract {
  const edited = edits.reduce(
    (sofar, edit, index) => new Editor(sofar, timing, [...field, String(index), edit.type]).apply(edit),
    { ...contract, revision: contract.revision + 1 },
  );
  for (const { key, items, to } of datedPhases(edited)) {
    if (to > timing.now && items.every((item) => item.to !== null))
      throw rejection('INVALID', field, `The phase \`${key}\` would be left with no item.`);
  }
  return edited;
}

class Editor {
  constructor(
    private readonly contract: Contract,
    private readonly timing: EditTiming,
    private readonly field: string[],
  ) {}

  apply(edit: Edit): Contract {
    return { ...this.contract, phases: this.phasesAfter(edit) };
  }

  private phasesAfter(edit: Edit): ContractPhase[] {
    switch (edit.type) {
      case 'addItem':
        return this.replaceItem(edit.phaseKey, edit.card.key, edit.card);
      case 'removeItem':
        return this.replaceItem(edit.phaseKey, edit.itemKey, null);
      case 'addPhase':
        return this.addPhase(edit.phase);
      case 'removePhase':
        return this.removePhase(edit.phaseKey, edit.shift);
      case 'stretchPhase':
        return this.stretchPhase(edit.phaseKey, edit.by, edit.times);
      case 'unscheduleEdit':
        return this.unschedule();
    }
  }

  private replaceItem(phaseKey: string, key: string, card: RateCard | null): ContractPhase[] {
    const phase = this.phase(phaseKey);
    const isCurrent = phase.from <= this.timing.now;
    const at = isCurrent ? this.timing.at : phase.from;
    if (at >= phase.to)
      throw this.refusal(
        `The phase \`${phaseKey}\` ends before the next billing cycle. Edit the next phase.`,
      );
    const isReplaced = (item: ItemVersion): boolean => item.card.key === key && (item.to ?? FOREVER) > at;
    if (!card && !phase.items.some(isReplaced))
      throw this.refusal(`The phase \`${phaseKey}\` has no item \`${key}\`.`, 'NOT_FOUND');

    const items = phase.items.flatMap((item) => {
      if (!isReplaced(item)) return [item];
      return (item.from ?? phase.from) < at ? [{ ...item, to: at }] : [];
    });
    if (card) items.push({ revision: this.contract.revision, card, from: isCurrent ? at : null, to: null });
    return this.withItems(phaseKey, items);
  }

  private unschedule(): ContractPhase[] {
    const { now } = this.timing;
    const { key, items } = phaseAt(this.contract, now);
    const begun = items.filter(({ from }) => (from ?? now) <= now);
    return this.withItems(
      key,
      begun.map((item) => ((item.to ?? now) > now ? { ...item, to: null } : item)),
    );
  }

  private addPhase({ startAfter, duration, ...described }: NewPhase): ContractPhase[] {
    const { phases, phasesFrom, startsAt } = this.contract;
    const from = addDuration(startsAt, startAfter);
    const startsAfter =
      phasesFrom === startsAt ? durationParts(startAfter) : { months: 0, milliseconds: from - phasesFrom };
    if (phases.some(({ key }) => key === described.key))
      throw this.refusal(`There is a phase \`${described.key}\` already.`, 'CONFLICT');
    if (from <= this.timing.now) throw this.refusal('A new phase must start in the future.');

    const index = datedPhases(this.contract).filter((phase) => phase.from < from).length;
    const next = phases[index];
    if (!next && duration !== null) throw this.refusal('The last phase has no duration.');
    const later =
      next && duration !== null
        ? moved(phases.slice(index), shifted(startsAfter, durationParts(duration)))
        : phases.slice(index);
    return this.checkLength(index, [
      ...phases.slice(0, index),
      { ...described, startsAfter, items: [] },
      ...later,
    ]);
  }

  private removePhase(phaseKey: string, shift: PhaseShift): ContractPhase[] {
    const { phases } = this.contract;
    const { from, startsAfter } = this.phase(phaseKey);
    if (from <= this.timing.now) throw this.refusal('Only a future phase can be removed.');
    const index = phases.findIndex(({ key }) => key === phaseKey);
    const later = phases.slice(index + 1);
    return [...phases.slice(0, index), ...(shift === 'NEXT' ? moved(later, startsAfter) : later)];
  }

  private stretchPhase(phaseKey: string, by: Duration, times: number): ContractPhase[] {
    const { phases } = this.contract;
    const { key } = this.phase(phaseKey);
    const index = phases.findIndex((phase) => phase.key === key);
    const next = phases[index + 1];
    if (!next) throw this.refusal('The last phase has no end to move.');
    const later = moved(phases.slice(index + 1), shifted(next.startsAfter, durationParts(by), times));
    return this.checkLength(index, [...phases.slice(0, index + 1), ...later]);
  }

  /** A shift by months can also squeeze the phases after the one that was edited. */
  private checkLength(firstIndex: number, phases: ContractPhase[]): ContractPhase[] {
    for (const { key, from, to } of datedPhases({ ...this.contract, phases }).slice(firstIndex)) {
      if (to - from < HOUR || to <= this.timing.now)
        throw this.refusal(`The phase \`${key}\` must last at least an hour, and end in the future.`);
    }
    return phases;
  }

  private phase(key: string): DatedPhase {
    const phase = datedPhases(this.contract).find((candidate) => candidate.key === key);
    if (!phase) throw this.refusal(`The subscription has no phase \`${key}\`.`, 'NOT_FOUND');
    if (phase.to <= this.timing.now) throw this.refusal(`The phase \`${key}\` is over.`);
    return phase;
  }

  private withItems(phaseKey: string, items: ItemVersion[]): ContractPhase[] {
    return this.contract.phases.map((phase) => (phase.key === phaseKey ? { ...phase, items } : phase));
  }

  private refusal(message: string, code = 'INVALID'): Rejection {
    return rejection(code, this.field, message);
  }
}

/** Moves the phases together, so that the first starts after `offset`. */
function moved(phases: readonly ContractPhase[], offset: DurationParts): ContractPhase[] {
  const by = shifted(offset, phases[0]?.startsAfter ?? offset, -1);
  return phases.map((phase) => ({ ...phase, startsAfter: shifted(phase.startsAfter, by) }));
}
