// What the server's page tells the script.

/** The path prefix, to put before every address. */
export const base = document.documentElement.dataset.base ?? '';

export const language = document.documentElement.lang;
export const isChinese = language === 'zh-CN';

export const say = (english: string, chinese: string): string => (isChinese ? chinese : english);
