import type { Routes } from '../http/routes.js';

export const serveInvoices: Routes = () => undefined;
