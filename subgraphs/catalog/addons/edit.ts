import { rejection } from '../../../platform/errors.js';
import { checkRateCards } from '../../../platform/pricing/document/check.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { Place } from '../../../platform/pricing/document/place.js';
import { readAddon, withoutNullCurrency } from '../../../platform/pricing/document/read-plan.js';
import { writeAddon } from '../../../platform/pricing/document/write.js';
import type { AddonDefinition, CatalogAddon } from '../../../platform/pricing/plans.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import { checkAddonFits, plansOffering } from './check.js';
import type { AddonCreateInput, AddonUpdateInput } from './types.js';

export function createAddon(editor: CatalogEditor, input: AddonCreateInput): CatalogAddon {
  return editor.addons.addDraft(parseAddon(editor, withoutNullCurrency(input)), ['input', 'key']);
}

export function updateAddon(editor: CatalogEditor, id: string, update: AddonUpdateInput): CatalogAddon {
  const draft = editor.addons.require(id, 'updated', 'DRAFT');
  return editor.addons.redefine(draft, parseAddon(editor, patched(writeAddon(draft), update)));
}

export function publishAddon(editor: CatalogEditor, id: string): CatalogAddon {
  const draft = editor.addons.require(id, 'published', 'DRAFT');
  const [catalog, place] = [editor.toCatalog(), new Place(['addon'])];
  checkRateCards(draft.rateCards, place.at('rateCards'), catalog, null);
  checkAddonFits(draft, place, plansOffering(catalog, draft.key, editor.now));
  place.findings.rejectIfAny();
  return editor.addons.publish(draft, editor.now);
}

export function archiveAddon(editor: CatalogEditor, id: string): CatalogAddon {
  const addon = editor.addons.require(id, 'archived', 'ACTIVE');
  const [plan] = plansOffering(editor.toCatalog(), addon.key, editor.now);
  if (plan)
    throw rejection(
      'CONFLICT',
      ['id'],
      `The plan "${plan.key}" offers this add-on. Publish a version without it first.`,
    );
  return editor.addons.end(addon, editor.now);
}

function parseAddon(editor: CatalogEditor, written: object): AddonDefinition {
  return parseInput(written, ['input'], (input) => {
    const addon = readAddon(input);
    checkRateCards(addon.rateCards, input.at('rateCards'), editor.toCatalog(), null);
    return addon;
  });
}
