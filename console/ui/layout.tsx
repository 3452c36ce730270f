import { type ReactNode, useEffect, useRef } from 'react';
import type { Remote } from '../data/hooks.js';

interface Titled {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, subtitle, actions, children }: Titled & { subtitle?: ReactNode }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  // Keyboard and screen reader users start each page at its top.
  useEffect(() => heading.current?.focus(), []);
  return (
    <>
      <title>{`${title} · Tollgraph`}</title>
      <header className="page-header">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {subtitle && <p className="muted">{subtitle}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </header>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: Titled): ReactNode {
  return (
    <section className="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions && <div className="actions">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="empty">{children}</p>;
}

export function Problem({ message, onRetry }: { message?: string; onRetry?: () => void }): ReactNode {
  return (
    message && (
      <div className="problem" role="alert">
        <span>{message}</span>
        {onRetry && <button onClick={onRetry}>Try again</button>}
      </div>
    )
  );
}

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <i />
      <i />
      <i />
    </div>
  );
}

/** Shows a query's loading and error states, and else its data. */
export function Loaded<Data>({
  from: { data, error, reload },
  children,
}: {
  from: Remote<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  return (
    <>
      <Problem message={error} onRetry={reload} />
      {data !== undefined ? children(data) : error === undefined && <Loading />}
    </>
  );
}

export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(of).map(
        ([name, value]) =>
          value != null &&
          value !== '' && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Json({ value }: { value: unknown }): ReactNode {
  return <pre tabIndex={0}>{JSON.stringify(value, null, 2)}</pre>;
}
