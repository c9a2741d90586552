Neos:
  Flow:
    mvc:
      # The formats that a request may ask for. One that a route has as its default needs no entry, if it is HTML.
      formats:
        html: text/html
        htm: text/html
        json: application/json
        xml: application/xml
        rss: application/rss+xml
        atom: application/atom+xml
        txt: text/plain
        csv: text/csv
        ics: text/calendar
        vcf: text/vcard
        md: text/markdown
        css: text/css
        js: text/javascript
        yaml: application/yaml
        webmanifest: application/manifest+json
        pdf: application/pdf
        zip: application/zip
        svg: image/svg+xml
        png: image/png
        jpg: image/jpeg
        jpeg: image/jpeg
        gif: image/gif
        webp: image/webp

    error:
      exceptionHandler:
        defaultRenderingOptions: {}
        renderingGroups:
          notFoundExceptions:
            matchingStatusCodes: [404]
            options:
              logException: false
