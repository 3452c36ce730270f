import type { EventRefs } from '../../../../platform/runtime/events/tables.js';
import type { Threshold, ThresholdType } from './engine.js';

export function thresholdRefs(featureKey: string, { type, value }: Threshold): EventRefs {
  return { featureKey, thresholdType: type, thresholdValue: value };
}

export function thresholdIn({ thresholdType, thresholdValue }: EventRefs): Threshold | null {
  return thresholdType && thresholdValue
    ? { type: thresholdType as ThresholdType, value: thresholdValue }
    : null;
}
