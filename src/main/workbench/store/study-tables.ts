export const STUDY_TABLES = ''
