import { serve } from '../platform/threads/serve.js';
import { adviceReport } from '../reports/advice/report.js';

const methods = { report: adviceReport };

export type ReportThreadMethods = typeof methods;

serve(methods);
