// The floor: Fastify, prepared SQL and Eta, with nothing between them.
import { Eta } from 'eta';
import Fastify from 'fastify';
import Database from 'libsql';

const database = new Database(process.env.DATABASE);
const allPosts = database.prepare('SELECT * FROM post ORDER BY date');
const postBySlug = database.prepare('SELECT * FROM post WHERE slug = ?');

const eta = new Eta({ autoTrim: false });
const page = (main) =>
  eta.compile(`<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title><%= it.title %></title></head>
<body><header><h1><%= it.title %></h1></header><main>${main}</main></body>
</html>
`);
const index = page(
  '<ul><% for (const post of it.posts) { %><li><a href="<%= it.origin %>/posts/<%= post.slug %>"><%= post.title %></a> ' +
    '<time><%= post.date.slice(0, 10) %></time></li><% } %></ul>',
);
const show = page(
  '<article><time><%= it.post.date.slice(0, 10) %></time><p><%= it.post.content %></p></article>' +
    '<a href="<%= it.origin %>/posts">All posts</a>',
);

const sendPage = (reply, template, data) => {
  // f:link.action makes absolute links, so the peers do too.
  data.origin = `http://${reply.request.host}`;
  reply.type('text/html; charset=utf-8').send(eta.render(template, data));
};

await Fastify()
  .get('/hello/:name', (request) => `Hello ${request.params.name}`)
  .get('/posts', (_request, reply) => sendPage(reply, index, { title: 'Posts', posts: allPosts.all() }))
  .get('/posts/:slug', (request, reply) => {
    const post = postBySlug.get(request.params.slug);
    return post ? sendPage(reply, show, { title: post.title, post }) : reply.callNotFound();
  })
  .listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
