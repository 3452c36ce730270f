import type { ReactNode } from 'react';
import type { FeatureKey } from '../keys.js';
import { useFormat } from './format.js';
import { useEntitlement } from './hooks.js';
import { classesOf, type Styled, Waiting } from './parts.js';

export interface UsageMeterProps extends Styled {
  feature: FeatureKey;
  /** By default it is the feature's name. */
  label?: string;
}

const LOW_SHARE = 0.2;

export function UsageMeter(props: UsageMeterProps): ReactNode {
  const { say, number, date } = useFormat();
  const { status, entitlement, hasAccess } = useEntitlement(props.feature);
  if (status === 'loading' || status === 'failed') return <Waiting hasFailed={status === 'failed'} />;
  // Without an entitlement, the feature's name is not known.
  if (!entitlement && !props.label) return null;

  const { type, balance, usage, overage, totalAvailable, currentUsagePeriod, feature } = entitlement ?? {};
  const label = props.label ?? feature?.name ?? props.feature;
  const total = totalAvailable ?? balance;
  const isCounted = type === 'COUNTED';
  const text =
    balance && total
      ? say(isCounted ? 'used' : 'left', {
          balance: number(balance),
          usage: number(usage ?? 0),
          total: number(total),
        })
      : say(hasAccess ? 'unlimited' : 'notIncluded');
  const shareLeft = Number(balance) / Number(total) || 0;
  const percent = Math.round(100 * (isCounted ? 1 - shareLeft : shareLeft));
  const notes = [
    overage && Number(overage) > 0 && say('over', { overage: number(overage) }),
    currentUsagePeriod?.to && say('resets', { date: date(currentUsagePeriod.to) }),
  ].filter(Boolean);

  return (
    <div className={classesOf('tg-meter', props)}>
      <p className="tg-row">
        <b>{label}</b> <span>{text}</span>
      </p>
      {balance && (
        <svg
          role="meter"
          aria-label={label}
          aria-valuenow={percent}
          aria-valuetext={text}
          className="tg-bar"
          data-level={shareLeft > LOW_SHARE ? 'fine' : shareLeft > 0 ? 'low' : 'spent'}
        >
          <rect width={`${percent}%`} height="100%" rx="4" />
        </svg>
      )}
      {notes.length > 0 && <p className="tg-muted">{notes.join(' · ')}</p>}
    </div>
  );
}
