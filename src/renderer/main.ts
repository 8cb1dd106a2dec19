import { analysisThread } from './design/analysis-thread'
import { lastDraft } from './shell/draft-places'

// This entry is tiny, so that the analysis thread and the last form are on their way while the page's own code loads.
analysisThread.start()
// A failure is reported once there is a view to show it in.
lastDraft().catch(() => {})

void import('./start')
