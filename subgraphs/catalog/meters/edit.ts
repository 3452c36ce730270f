import { rejection } from '../../../platform/errors.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { readMeter } from '../../../platform/pricing/document/read-meter.js';
import { writeMeter } from '../../../platform/pricing/document/write.js';
import type { CatalogMeter } from '../../../platform/pricing/meters.js';
import { formatInstant } from '../../../platform/time/instant.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import { checkMeterChange } from './check.js';
import type { MeterCreateInput, MeterUpdateInput } from './types.js';

export function createMeter(editor: CatalogEditor, { eventFrom, ...fields }: MeterCreateInput): CatalogMeter {
  const written = { ...fields, eventFrom: eventFrom == null ? null : formatInstant(eventFrom) };
  return parseInput(written, ['input'], (input) => {
    const meter = readMeter(input);
    if (editor.meters.has(meter.slug))
      input.at('slug').report(`There is already a meter "${meter.slug}".`, 'CONFLICT');
    return put(editor, { ...meter, archivedAt: null });
  });
}

export function updateMeter(editor: CatalogEditor, slug: string, update: MeterUpdateInput): CatalogMeter {
  const before = requireMeter(editor, slug);
  return parseInput(patched(writeMeter(before), update), ['input'], (input) => {
    const after = readMeter(input);
    checkMeterChange(before, after, input);
    return put(editor, { ...before, ...after });
  });
}

export function archiveMeter(editor: CatalogEditor, slug: string): CatalogMeter {
  const meter = requireMeter(editor, slug);
  const user = [...editor.features.values()].find(
    (feature) => feature.meterSlug === slug && feature.archivedAt === null,
  );
  if (user)
    throw rejection(
      'CONFLICT',
      ['slug'],
      `The feature "${user.key}" counts with this meter. Archive it first.`,
    );
  return put(editor, { ...meter, archivedAt: meter.archivedAt ?? editor.now });
}

export function restoreMeter(editor: CatalogEditor, slug: string): CatalogMeter {
  return put(editor, { ...requireMeter(editor, slug), archivedAt: null });
}

function requireMeter({ meters }: CatalogEditor, slug: string): CatalogMeter {
  const meter = meters.get(slug);
  if (!meter) throw rejection('NOT_FOUND', ['slug'], 'There is no meter with this slug.');
  return meter;
}

function put({ meters }: CatalogEditor, meter: CatalogMeter): CatalogMeter {
  meters.set(meter.slug, meter);
  return meter;
}
