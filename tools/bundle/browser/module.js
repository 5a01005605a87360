export const createRequire = () => ({ resolve: (path) => `/node_modules/${path}` });
