import { expose } from 'comlink'
import { baselinesOf } from '../../shared/design/baselines'
import { offerFor } from '../../shared/design/offer'
import { openLoopStep } from '../../shared/plants/open-loop-step'

const tasks = { offerFor, baselinesOf, openLoopStep }
export type PlantTasks = typeof tasks

expose(tasks)
