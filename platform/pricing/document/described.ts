import type { Described, Metadata } from '../meters.js';
import type { Input } from './input.js';

export const DESCRIBED = ['name', 'description', 'metadata'] as const;

export function readDescribed(
  { name, description, metadata }: Record<keyof Described, Input>,
  defaultName?: string,
): Described {
  return {
    name: defaultName !== undefined && !name.isPresent ? defaultName : name.text(256),
    description: description.optional?.text(1024, { mayBeEmpty: true }) || null,
    metadata: readMetadata(metadata),
  };
}

export function readMetadata(input: Input): Metadata {
  const entries = (input.optional?.entries(50) ?? []).map(([name, value]) => {
    if (name.length > 256) value.report('A metadata key has at most 256 characters.');
    return [name, value.text(1024, { mayBeEmpty: true })] as const;
  });
  return Object.fromEntries(entries);
}
