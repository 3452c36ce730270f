import type { Routes } from '../http/routes.js';

export const serveUsage: Routes = () => undefined;
