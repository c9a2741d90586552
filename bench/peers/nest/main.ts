// NestJS on Fastify, with MikroORM and Handlebars. The benchmark compiles it first, with the legacy decorators.
import 'reflect-metadata';
import { join } from 'node:path';
import { EntitySchema, MikroORM } from '@mikro-orm/libsql';
import { Controller, Get, Headers, Inject, Module, NotFoundException, Param, Render } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import handlebars from 'handlebars';

class Post {
  id!: string;
  slug!: string;
  title!: string;
  date!: Date;
  content!: string;
}

const postSchema = new EntitySchema({
  class: Post,
  properties: {
    id: { type: 'string', primary: true },
    slug: { type: 'string', unique: true },
    title: { type: 'string' },
    date: { type: 'Date' },
    content: { type: 'text' },
  },
});

@Controller()
class SiteController {
  constructor(@Inject(MikroORM) private readonly orm: MikroORM) {}

  @Get('hello/:name')
  greet(@Param('name') name: string) {
    return `Hello ${name}`;
  }

  @Get('posts')
  @Render('index.hbs')
  async index(@Headers('host') host: string) {
    return { host, title: 'Posts', posts: await this.orm.em.fork().findAll(Post, { orderBy: { date: 'ASC' } }) };
  }

  @Get('posts/:slug')
  @Render('show.hbs')
  async show(@Param('slug') slug: string, @Headers('host') host: string) {
    const post = await this.orm.em.fork().findOne(Post, { slug });
    if (!post) throw new NotFoundException();
    return { host, title: post.title, post };
  }
}

const connect = () => MikroORM.init({ dbName: process.env.DATABASE, entities: [postSchema] });

@Module({ controllers: [SiteController], providers: [{ provide: MikroORM, useFactory: connect }] })
class SiteModule {}

handlebars.registerHelper('day', (date: Date) => date.toISOString().slice(0, 10));
const application = await NestFactory.create<NestFastifyApplication>(SiteModule, new FastifyAdapter(), {
  logger: ['error'],
});
application.setViewEngine({
  engine: { handlebars },
  templates: join(import.meta.dirname, '../nest'),
  layout: 'page.hbs',
  production: true,
});
await application.listen(Number(process.env.PORT), '127.0.0.1');
