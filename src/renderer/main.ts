import { analysisThread } from './design/analysis-thread'

// This entry is tiny, so that the analysis thread is already starting while the page's own code loads.
analysisThread.start()

void import('./start')
