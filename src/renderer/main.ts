import { analysisThread } from './design/analysis-thread'
import { lastSession } from './shell/draft-places'

// This entry is tiny, so that the last form and its session are on their way while the page's own code loads.
void lastSession().then((session) => {
  // The page cannot work out such a design's first figures itself.
  if (session?.design.target) analysisThread.start()
})

void import('./start')
