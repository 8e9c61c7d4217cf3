import { serveQueue } from '../../execution/queue/serve-queue.js';
import type { Plan } from '../../valuation/chunk-valuer.js';
import { TaskRunner } from './tasks.js';

await serveQueue((plan: Plan) => new TaskRunner(plan));
