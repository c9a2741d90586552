# The theme's partials come first. Whatever it lacks is inherited from the blog.
- requestFilter: 'isPackage("Acme.Blog") && isFormat("html")'
  inherit: true
  options:
    partialRootPaths: ['resource://Acme.Theme/Private/Partials']
