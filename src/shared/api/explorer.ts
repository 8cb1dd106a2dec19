import type { CecOrigin } from '../functions/cec2015/data'
import type { FunctionSource } from '../functions/test-function'
import type { LiveOutcome, LiveProgress } from '../study/live-run'
import type { SettingsFound } from '../study/settings-search'
import type { RunRecord, Study, StudyListing, StudyUpdate } from '../study/study'

export const RUNS_PER_PAGE = 250

/** `cecData` is the folder of the official CEC2015 files; without it, CEC2015 instances are generated. */
export interface ExplorerRequests {
  /** Reads all 30 instances, and fails with the first fault. */
  'explorer.checkCecData': { input: { cecData: string }; output: CecOrigin }
  'explorer.source': { input: { function: unknown; cecData?: string }; output: FunctionSource }
  /** The caller names the job, so that it knows its events even if they overtake the reply. */
  'explorer.start': { input: { job: string; run: unknown; cecData?: string }; output: null }
  /** Tunes the settings of a study's optimizer. The caller then starts the study that checks them. */
  'explorer.tuneSettings': { input: { job: string; search: unknown; cecData?: string }; output: null }
  /** The reply has no runs yet, and the first events may overtake it. */
  'studies.start': { input: { study: unknown; cecData?: string; threads?: number }; output: Study }
  'studies.stop': { input: { id: string }; output: null }
  /** Newest first. */
  'studies.list': { input: null; output: StudyListing[] }
  /** `id` may be cut short, as long as it names one study. If `paged`, the saved runs are left to `studies.runs`. */
  'studies.get': { input: { id: string; paged?: boolean }; output: Study }
  /** A page of the saved runs. Steps of `RUNS_PER_PAGE` from 0 up to the planned number give each of them once. */
  'studies.runs': { input: { id: string; from: number }; output: RunRecord[] }
  /** A running one is stopped. */
  'studies.delete': { input: { id: string }; output: { id: string; name: string } }
}

export interface ExplorerEvents {
  'explorer.progress': LiveProgress & { job: string }
  'explorer.finished': { job: string; outcome?: LiveOutcome; engine?: string; error?: string }
  'explorer.settingsProgress': { job: string; found: SettingsFound }
  'explorer.settingsFinished': { job: string; found?: SettingsFound; stopped?: boolean; error?: string }
  /** With runs as they finish, and without any twice a second. The last one has a status other than `running`. */
  'studies.update': StudyUpdate
}
