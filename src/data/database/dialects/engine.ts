export type Engine = 'sqlite' | 'postgresql' | 'mariadb';
