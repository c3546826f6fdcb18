# A site at https://wiki.example.com, behind the sign-in of the application `acme`.
# This is a file for Traefik's file provider.
http:
  routers:
    wiki:
      rule: Host(`wiki.example.com`)
      tls: {}
      middlewares: [keyward]
      service: wiki
  middlewares:
    keyward:
      forwardAuth:
        address: http://127.0.0.1:8080/apps/acme/forward-auth/redirect
        trustForwardHeader: false
        authResponseHeaders: [Remote-User, Remote-Email, Remote-Username, Remote-Name, Remote-Groups]
  services:
    wiki:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000
