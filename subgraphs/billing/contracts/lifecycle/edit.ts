import { rejection } from '../../../../platform/errors.js';
import { DESCRIBED, readDescribed } from '../../../../platform/pricing/document/described.js';
import { parseInput } from '../../../../platform/pricing/document/input.js';
import { parseRateCard } from '../../../../platform/pricing/document/parse.js';
import type { SubscriptionEditInput, SubscriptionEditOperation } from '../edit-inputs.js';
import type { Contract } from '../engine/contract.js';
import { applyEdits, type Edit } from '../engine/edits.js';
import { quantityAt } from '../engine/items.js';
import { withinLimits } from '../engine/limits.js';
import type { Decision, Scene } from './action.js';
import { effectiveAtOf } from './timing.js';

const MAX_OPERATIONS = 100;
const OPERATIONS = ['input', 'operations'];

export function edit(
  scene: Scene,
  contract: Contract,
  { operations, timing }: SubscriptionEditInput,
): Decision {
  const { now } = scene;
  const cardKeys = operations.flatMap(
    ({ addItem, removeItem }) => addItem?.rateCard.key ?? removeItem?.itemKey ?? [],
  );
  const at = effectiveAtOf(contract, { timing }, now, cardKeys);
  if (operations.length === 0 || operations.length > MAX_OPERATIONS)
    throw rejection('INVALID', OPERATIONS, `An edit has 1 to ${MAX_OPERATIONS} operations.`);
  if (contract.addons.some((purchase) => quantityAt(purchase, now) > 0 || quantityAt(purchase, Infinity) > 0))
    throw rejection(
      'CONFLICT',
      ['input', 'id'],
      "A subscription with add-ons can't be edited. Remove them first.",
    );

  const edits = operations.map((operation, index) =>
    readEdit(scene, contract, operation, [...OPERATIONS, String(index)]),
  );
  return { id: contract.id, at, saved: [withinLimits(applyEdits(contract, edits, { now, at }, OPERATIONS))] };
}

function readEdit(
  { catalog }: Scene,
  contract: Contract,
  operation: SubscriptionEditOperation,
  path: string[],
): Edit {
  const { addItem, removeItem, addPhase, removePhase, stretchPhase } = operation;
  if (Object.values(operation).filter(Boolean).length !== 1)
    throw rejection('INVALID', path, 'Give exactly one field of an operation.');

  if (addItem) {
    const card = parseRateCard(
      addItem.rateCard,
      [...path, 'addItem', 'rateCard'],
      catalog,
      contract.billingCadence,
    );
    return { type: 'addItem', phaseKey: addItem.phaseKey, card };
  }
  if (addPhase) {
    const { startAfter, duration = null, ...named } = addPhase;
    const described = parseInput(named, [...path, 'addPhase'], (input) => {
      const fields = input.fields('key', ...DESCRIBED);
      return { key: fields.key.key(), ...readDescribed(fields) };
    });
    return { type: 'addPhase', phase: { ...described, startAfter, duration } };
  }
  if (stretchPhase) {
    const { phaseKey, extendBy, shortenBy } = stretchPhase;
    const by = extendBy ?? shortenBy;
    if (!by || (extendBy && shortenBy))
      throw rejection('INVALID', [...path, 'stretchPhase'], 'Give either `extendBy` or `shortenBy`.');
    return { type: 'stretchPhase', phaseKey, by, times: extendBy ? 1 : -1 };
  }
  if (removeItem) return { type: 'removeItem', ...removeItem };
  return removePhase ? { type: 'removePhase', ...removePhase } : { type: 'unscheduleEdit' };
}
