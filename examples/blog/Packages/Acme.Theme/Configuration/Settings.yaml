Acme:
  Blog:
    stylesheets:
      theme: 'resource://Acme.Theme/Public/Styles/Main.css'
    icon: 'resource://Acme.Theme/Public/Images/Wheel.svg'
