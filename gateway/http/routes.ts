import type { FastifyInstance } from 'fastify';
import type { Runtime } from '../../platform/runtime/runtime.js';

/** Adds routes to a scope of their own, in which no body parser is registered yet. */
export type Routes = (app: FastifyInstance, runtime: Runtime) => Promise<void> | void;
