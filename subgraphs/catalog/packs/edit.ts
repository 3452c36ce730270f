import { isDeepStrictEqual } from 'node:util';
import { rejection } from '../../../platform/errors.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { readPack } from '../../../platform/pricing/document/read-pack.js';
import { writePack } from '../../../platform/pricing/document/write.js';
import type { CatalogPack, PackDefinition } from '../../../platform/pricing/packs.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import { checkPack } from './check.js';
import type { PackCreateInput, PackUpdateInput } from './types.js';

export function createPack(editor: CatalogEditor, input: PackCreateInput): CatalogPack {
  if (editor.packs.current(input.key))
    throw rejection('CONFLICT', ['input', 'key'], `There is already a pack "${input.key}".`);
  return editor.packs.publishNew(parsePack(editor, input, 'input'), ['input', 'key']);
}

export function updatePack(editor: CatalogEditor, key: string, update: PackUpdateInput): CatalogPack {
  const before = requirePack(editor, key);
  if (before.effectiveTo !== null)
    throw rejection('CONFLICT', ['key'], 'The pack is archived. Restore it first.');
  const after = parsePack(editor, patched(writePack(before), update), 'input');
  return isDeepStrictEqual(writePack(before), writePack(after))
    ? before
    : editor.packs.publishNew(after, ['key']);
}

export function archivePack(editor: CatalogEditor, key: string): CatalogPack {
  return editor.packs.end(requirePack(editor, key), editor.now);
}

/** Checks the pack again, since what it refers to may have changed meanwhile. */
export function restorePack(editor: CatalogEditor, key: string): CatalogPack {
  const pack = requirePack(editor, key);
  if (pack.effectiveTo === null) return pack;
  return editor.packs.publishNew(parsePack(editor, writePack(pack), 'pack'), ['key']);
}

function requirePack({ packs }: CatalogEditor, key: string): CatalogPack {
  const pack = packs.current(key);
  if (!pack) throw rejection('NOT_FOUND', ['key'], 'There is no pack with this key.');
  return pack;
}

function parsePack(editor: CatalogEditor, written: object, name: string): PackDefinition {
  return parseInput(written, [name], (input) => {
    const pack = readPack(input);
    checkPack(pack, input, editor.toCatalog(), editor.now);
    return pack;
  });
}
