Neos:
  Flow:
    http:
      middlewares:
        ajaxWidget:
          position: before dispatch
          middleware: Millrace\AjaxWidgetMiddleware
