import { serveTasks } from '../../execution/threads/serve-tasks.js';
import type { Plan } from '../../valuation/chunk-valuer.js';
import { TaskRunner } from './tasks.js';

serveTasks((plan: Plan) => new TaskRunner(plan));
