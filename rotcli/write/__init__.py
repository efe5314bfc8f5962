"""Results to text and pictures. Every writer takes the same Answer."""
