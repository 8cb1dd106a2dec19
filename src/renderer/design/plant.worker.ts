import { expose } from 'comlink'
import { baselinesOf } from '../../shared/design/baselines'
import { openLoopStep } from '../../shared/plants/open-loop-step'

const tasks = { baselinesOf, openLoopStep }
export type PlantTasks = typeof tasks

expose(tasks)
