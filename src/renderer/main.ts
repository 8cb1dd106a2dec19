// This entry is tiny, so that the analysis thread is already starting while the page's own code loads.
import './design/analysis-thread'

void import('./start')
