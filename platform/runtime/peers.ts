import { randomUUID } from 'node:crypto';
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import type { ExecutionResult } from 'graphql';
import { type Caller, type RequestOrigin, SYSTEM } from '../access/caller.js';
import { refuseInsideWrite } from '../database/outside.js';

export type SubgraphName = 'identity' | 'catalog' | 'billing' | 'operations';

/** An operation with generated types, from an `operations.graphql` file. */
export type TypedOperation<Result, Variables> = DocumentTypeDecoration<Result, Variables> & {
  toString(): string;
};

export interface PeerRequest {
  query: string;
  variables: Record<string, unknown>;
  caller: Caller;
  origin: RequestOrigin;
  /** What is left of an outside request's budget. The result's `extensions.work` then says what this took of it. */
  workLeft?: number;
}

/** Carries a request to one subgraph, in this process or another. */
export type Transport = (request: PeerRequest) => Promise<ExecutionResult>;

/** How one part of Tollgraph asks a subgraph for what that subgraph owns. */
export class Peers {
  private readonly transports = new Map<SubgraphName, Transport>();

  connect(name: SubgraphName, transport: Transport): void {
    this.transports.set(name, transport);
  }

  send(name: SubgraphName, request: PeerRequest): Promise<ExecutionResult> {
    refuseInsideWrite(`A call to the ${name} subgraph`);
    const transport = this.transports.get(name);
    if (!transport) throw new Error(`This process is not connected to the ${name} subgraph.`);
    return transport(request);
  }

  /** Runs as Tollgraph itself, unless it is on behalf of a caller. Throws the first error of the result. */
  async request<Result, Variables extends Record<string, unknown>>(
    name: SubgraphName,
    operation: TypedOperation<Result, Variables>,
    variables: NoInfer<Variables>,
    onBehalfOf?: Pick<PeerRequest, 'caller' | 'origin'>,
  ): Promise<Result> {
    const { data, errors } = await this.send(name, {
      query: operation.toString(),
      variables,
      caller: onBehalfOf?.caller ?? SYSTEM,
      origin: onBehalfOf?.origin ?? { requestId: randomUUID(), address: null, userAgent: null },
    });
    if (errors?.[0]) throw errors[0].originalError ?? errors[0];
    return data as Result;
  }
}
