import type { ReactNode } from 'react';
import type { FeatureKey } from '../keys.js';
import { useFormat } from './format.js';
import { useCustomer, useEntitlement } from './hooks.js';
import { classesOf, PlansLink, type Styled, Waiting } from './parts.js';

export interface GateProps extends Styled {
  feature: FeatureKey;
  /** Shown without access. By default it is a paywall. */
  fallback?: ReactNode;
  /** Shown until the answer is known. By default it is nothing. */
  loading?: ReactNode;
  /** Shown while the answer can't be had. By default it is a notice. */
  failed?: ReactNode;
  children?: ReactNode;
}

/** Shows its children to those who may use a feature. It only hides, so the backend must check too. */
export function Gate(props: GateProps): ReactNode {
  const { say } = useFormat();
  const { status, entitlement } = useEntitlement(props.feature);
  const isSignedOut = useCustomer().status === 'signedOut';
  const {
    children,
    loading = null,
    failed = <Waiting hasFailed />,
    fallback = (
      <div className={classesOf('tg-card tg-paywall', props)}>
        <p role="status">
          {say(isSignedOut ? 'signIn' : entitlement?.balance ? 'spent' : 'locked', {
            feature: entitlement?.feature?.name ?? props.feature,
          })}
        </p>
        <PlansLink isPrimary />
      </div>
    ),
  } = props;
  return { granted: children, denied: fallback, loading, failed }[status];
}
