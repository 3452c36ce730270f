import type { ReactNode } from 'react';
import type { Paging } from '../data/hooks.js';
import { Empty } from './layout.js';

interface TableProps<Row> {
  rows: readonly Row[];
  /** By heading. One that starts with `>` is aligned to the right. */
  columns: Record<string, (row: Row) => ReactNode>;
  empty: string;
}

export function Table<Row>({ rows, columns, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const shown = Object.entries(columns).map(([name, render]) => ({
    heading: name.replace(/^>/, ''),
    className: name.startsWith('>') ? 'right' : undefined,
    render,
  }));
  return (
    <div className="scroller">
      <table>
        <thead>
          <tr>
            {shown.map(({ heading, className }) => (
              <th key={heading} scope="col" className={className}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {shown.map(({ heading, className, render }) => (
                <td key={heading} data-label={heading} className={className}>
                  <div>{render(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface Connection<Row> {
  nodes: Row[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export function PagedTable<Row>({
  of: { nodes, pageInfo },
  paging,
  ...table
}: Omit<TableProps<Row>, 'rows'> & { of: Connection<Row>; paging: Paging }): ReactNode {
  return (
    <>
      <Table rows={nodes} {...table} />
      <Pager pageInfo={pageInfo} paging={paging} />
    </>
  );
}

export function Pager({
  pageInfo,
  paging,
}: {
  pageInfo: Connection<unknown>['pageInfo'];
  paging: Paging;
}): ReactNode {
  return (
    (pageInfo.hasNextPage || paging.previous) && (
      <nav className="pager" aria-label="Pages">
        <button disabled={!paging.previous} onClick={() => paging.previous?.()}>
          Previous
        </button>
        <button disabled={!pageInfo.hasNextPage} onClick={() => paging.next(pageInfo.endCursor ?? '')}>
          Next
        </button>
      </nav>
    )
  );
}
