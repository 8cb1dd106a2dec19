import '@fontsource-variable/inter/wght.css'
import './shell/mantine.css'
import './shell/layout.css'
import './shell/shell.css'
import { MantineProvider } from '@mantine/core'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { startAnalysis } from './design/analysis-store'
import { App } from './shell/App'
import { keepDraft } from './shell/draft-keeper'
import { cssVariables, theme } from './shell/theme'

// The views are drawn once the last form is back, so that neither the default form nor its figures ever show.
void keepDraft().then(() => {
  startAnalysis()
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
        <App />
      </MantineProvider>
    </StrictMode>,
  )
})
