import { type ReactNode, useEffect, useInsertionEffect, useMemo, useRef, useState } from 'react';
import type { InitialState } from '../shapes.js';
import type { ClientOptions } from '../types.js';
import { callerFrom, type Credentials } from './caller.js';
import { type PricingState, type Settings, SharedContext } from './context.js';
import { createSession } from './session.js';
import { createStore } from './store.js';
import { STYLES } from './styles.js';

export interface TollgraphProviderProps extends Credentials, Settings, Omit<ClientOptions, 'token'> {
  /** From the client's `initialState()`, so that a server renders what the browser will. */
  initialState?: InitialState;
  /** For the style element, under a content security policy. */
  nonce?: string;
  children?: ReactNode;
}

export function TollgraphProvider(props: TollgraphProviderProps): ReactNode {
  const { url, initialState, locale, words, pricingUrl } = props;
  const caller = callerFrom(props);
  const latest = useRef(caller);
  const hadCaller = useRef(false);
  const [pricing] = useState(() => createStore<PricingState>({ pricing: initialState?.pricing }));

  // Made while rendering, so that the render which shows the next caller already lacks the last one's state.
  const session = useMemo(() => {
    const customer = initialState?.customer;
    const isTheirs =
      !hadCaller.current &&
      caller.state !== 'signedOut' &&
      (caller.customerKey ?? customer?.key) === customer?.key;
    return createSession({ ...props, token: undefined }, caller, latest, isTheirs ? customer : undefined);
  }, [url, caller.id]);

  // It runs before the effects of children, which may already call the client.
  useInsertionEffect(() => {
    latest.current = caller;
    hadCaller.current ||= caller.state !== 'loading';
  });
  useEffect(() => session.start(), [session]);
  // It ends the calls of a session that was replaced. Where nothing names the caller, any render may follow a switch.
  useEffect(() => () => session.client.tokenChanged(), [session, caller.customerKey ?? caller]);

  const shared = useMemo(
    () => ({ session, pricing, locale, words, pricingUrl }),
    [session, pricing, locale, words, pricingUrl],
  );
  return (
    <SharedContext.Provider value={shared}>
      <style nonce={props.nonce} dangerouslySetInnerHTML={{ __html: STYLES }} />
      {props.children}
    </SharedContext.Provider>
  );
}
